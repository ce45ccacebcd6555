import type { Probe } from '../../../dataset/probe.ts';
import { checkAgreement } from '../../../dataset/several/disagreement.ts';
import { nameOfAll } from '../../../dataset/several/names.ts';
import { type Fasta, openFasta } from '../../../formats/fasta/fasta.ts';
import type { Job } from '../../../runtime/job.ts';
import { withBackground } from '../background/add.ts';
import { LocusDataset } from '../dataset.ts';
import type { LocusSource } from '../options.ts';
import { openTracks } from '../tracks/open.ts';
import { findCandidates } from '../variants/candidates/find.ts';
import { checkVariantOptions } from '../variants/check.ts';
import { withTruth } from '../variants/truth/label.ts';
import { findVariants } from '../variants/vcf/find.ts';
import { checkOptions } from './check.ts';
import { isVcf } from './detect.ts';
import type { Genome } from './genome.ts';
import { findIntervals } from './intervals.ts';
import { type Found, joinFound } from './loci.ts';
import { readMask } from './mask.ts';
import { type Scope, scopeOf } from './scope.ts';
import { dropUnfit, shapeOf } from './shape.ts';
import { findTiles } from './tiles.ts';

function genomeOf(fasta: Fasta | undefined, files: Probe[]): Genome {
  if (!fasta) return { name: nameOfAll(files), contigs: [] };
  const contigs = fasta.names().map((name, record) => ({ name, length: fasta.lengths[record] }));
  return { name: fasta.file.content.name, contigs, reference: fasta.file };
}

/** In turn, since without a reference each can add to the contigs. */
async function readFiles(files: Probe[], scope: Scope, source: LocusSource, job: Job): Promise<Found[]> {
  checkAgreement(files, (file) => (isVcf(file) ? 'holds variants' : 'holds intervals'));
  const parts: Found[] = [];
  for (const probe of files) {
    const file = { path: probe.path, name: probe.name };
    const found = isVcf(probe)
      ? await findVariants(file, scope, source, job)
      : await job.run(findIntervals({ file, scope, source }));
    scope.genome.contigs = found.contigs ?? scope.genome.contigs;
    parts.push(found);
  }
  return parts;
}

export async function openLoci(files: Probe[], source: LocusSource, job: Job): Promise<LocusDataset> {
  checkOptions(files, source);
  checkVariantOptions(source, isVcf(files[0]));
  const referencePath = source.tile ? files[0].path : source.reference;
  const fasta = referencePath ? await openFasta(referencePath, job, { keepIndex: source.fai }) : undefined;
  const close = (): void => fasta?.close();
  try {
    const genome = genomeOf(fasta, files);
    const scope = scopeOf(genome, source);
    const trackPaths = source.tracks ?? (source.candidates ? files.map(({ path }) => path) : []);
    let parts: Found[];
    if (source.candidates) parts = [await findCandidates(files, scope, source, job)];
    else
      parts = source.tile ? [findTiles(scope, source.tile, source.stride)] : await readFiles(files, scope, source, job);
    let sources = parts.map(({ loci }, i) => ({
      path: files[i].path,
      name: files[i].name,
      length: loci.contig.length,
    }));
    let found = await withTruth(
      joinFound(parts.map((part, i) => ({ ...part, name: sources[i].name }))),
      scope,
      source,
      job,
    );
    const tracks = await openTracks(trackPaths, genome, found.loci, source, job);

    const shape = shapeOf(found, source);
    const blacklist = source.blacklist ? await job.run(readMask({ path: source.blacklist, genome })) : undefined;
    found.warnings.push(...(blacklist?.warnings ?? []), ...tracks.warnings);
    dropUnfit(found, genome, shape, blacklist?.mask);
    let families;
    if (source.background) {
      ({ found, sources, families } = await withBackground(
        { found, sources, scope, shape, blacklist: blacklist?.mask },
        source,
        job,
      ));
    }
    return new LocusDataset({
      source,
      sources,
      genome,
      found,
      shape,
      tracks,
      families,
      origins: parts.map(({ lines }) => lines),
      close,
    });
  } catch (error) {
    close();
    throw error;
  }
}
