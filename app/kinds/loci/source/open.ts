import type { Probe } from '../../../dataset/probe.ts';
import { checkAgreement } from '../../../dataset/several/disagreement.ts';
import { nameOfAll } from '../../../dataset/several/names.ts';
import { type Fasta, openFasta } from '../../../formats/fasta/fasta.ts';
import type { Job } from '../../../runtime/job.ts';
import { withBackground } from '../background/add.ts';
import { LocusDataset, type Opened } from '../dataset.ts';
import type { LocusSource } from '../options.ts';
import { openTracks } from '../tracks/open.ts';
import { findCandidates } from '../variants/candidates/find.ts';
import { checkVariantOptions } from '../variants/check.ts';
import { withTruth } from '../variants/truth/label.ts';
import { findVariants } from '../variants/vcf/find.ts';
import { checkOptions } from './check.ts';
import { isVcf } from './detect.ts';
import { dropUnfit } from './fit.ts';
import type { Genome } from './genome.ts';
import { findIntervals } from './intervals.ts';
import { type Found, joinFound } from './loci.ts';
import { readMask } from './mask.ts';
import { type Scope, scopeOf } from './scope.ts';
import { shapeOf } from './shape.ts';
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

/** The loci of each source. Candidates are found in all the files together, and stand under the first. */
async function findLoci(files: Probe[], scope: Scope, source: LocusSource, job: Job): Promise<Found[]> {
  if (source.candidates) return [await findCandidates(files, scope, source, job)];
  return source.tile ? [findTiles(scope, source.tile, source.stride)] : readFiles(files, scope, source, job);
}

async function openOn(genome: Genome, files: Probe[], source: LocusSource, job: Job): Promise<Opened> {
  const scope = scopeOf(genome, source);
  const parts = (await findLoci(files, scope, source, job)).map((part, i) => ({ ...part, name: files[i].name }));
  const sources = parts.map(({ name, loci }, i) => ({ path: files[i].path, name, length: loci.contig.length }));
  const found = await withTruth(joinFound(parts), scope, source, job);
  const trackPaths = source.tracks ?? (source.candidates ? files.map(({ path }) => path) : []);
  const tracks = await openTracks(trackPaths, genome, found.loci, source, job);
  const shape = shapeOf(found, source);
  const blacklist = source.blacklist ? await job.run(readMask({ path: source.blacklist, genome })) : undefined;
  found.warnings.push(...(blacklist?.warnings ?? []), ...tracks.warnings);
  dropUnfit(found, genome, shape, blacklist?.mask);
  const peaks = { found, sources, scope, shape, blacklist: blacklist?.mask };
  const opened = { source, sources, genome, found, shape, tracks, origins: parts.map(({ lines }) => lines) };
  return source.background ? { ...opened, ...(await withBackground(peaks, source, job)) } : opened;
}

export async function openLoci(files: Probe[], source: LocusSource, job: Job): Promise<LocusDataset> {
  checkOptions(files, source);
  checkVariantOptions(source, isVcf(files[0]));
  const referencePath = source.tile ? files[0].path : source.reference;
  const fasta = referencePath ? await openFasta(referencePath, job, { keepIndex: source.fai }) : undefined;
  try {
    return new LocusDataset(await openOn(genomeOf(fasta, files), files, source, job), fasta);
  } catch (error) {
    fasta?.close();
    throw error;
  }
}
