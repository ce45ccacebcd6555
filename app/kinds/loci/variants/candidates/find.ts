// Candidate variants as loci.
import type { Column } from '../../../../dataset/column.ts';
import type { Probe } from '../../../../dataset/probe.ts';
import { nameOfAll } from '../../../../dataset/several/names.ts';
import { contigNamesOf } from '../../../../formats/sam/file.ts';
import { wrongReference } from '../../../../formats/sam/reference.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { fewAtATime } from '../../../../runtime/fewAtATime.ts';
import type { Job } from '../../../../runtime/job.ts';
import { counted, listed } from '../../../../runtime/wording.ts';
import { describeInput } from '../../../../steps/bundle/provenance.ts';
import type { LocusSource } from '../../options.ts';
import { openReads, type ReadTrack, readTrack } from '../../reads/track.ts';
import { emptyLoci, type Found } from '../../source/loci.ts';
import { regionsIn, type Scope } from '../../source/scope.ts';
import { alleleColumns, VERSION, wordAt } from '../columns.ts';
import { thresholdsOf } from '../options.ts';
import { type Candidates, searchCandidates } from './search.ts';

function poolingWarnings(tracks: ReadTrack[], name: string): string[] {
  const samples = new Set(tracks.flatMap(({ file }) => [...file.samples.values()].flatMap((sample) => sample ?? [])));
  if (samples.size < 2) return [];
  return [
    `The reads of ${name} are of several samples (${listed([...samples], 3)}), and are pooled to find candidates.`,
  ];
}

/** A reference may lack some of a file's contigs, as one of a single chromosome does. */
function lackingWarnings({ name, file, contigs }: ReadTrack, { genome, regions }: Scope): string[] {
  const matched = new Set(contigs);
  const lacking = contigNamesOf(file).filter((_, contig) => !matched.has(contig));
  if (lacking.length === file.contigCount) {
    throw wrongReference(name, `it has ${listed(lacking, 3)}, and ${genome.name} none of those`);
  }
  if (lacking.length === 0 || regions) return [];
  return [
    `${genome.name} lacks ${counted(lacking.length, 'contig')} of ${name} (${listed(lacking, 3)}), so no candidates are looked for there.`,
  ];
}

function columnsOf({ ref, alt, depth, altReads }: Candidates): Map<string, Column> {
  return new Map<string, Column>([
    ...Object.entries(alleleColumns(ref, alt)),
    ['depth', { type: 'number', values: new Float64Array(depth), integer: true }],
    ['alt_reads', { type: 'number', values: new Float64Array(altReads), integer: true }],
    ['allele_fraction', { type: 'number', values: new Float64Array(altReads).map((reads, row) => reads / depth[row]) }],
  ]);
}

export async function findCandidates(files: Probe[], scope: Scope, source: LocusSource, job: Job): Promise<Found> {
  const { genome } = scope;
  const { reference } = genome;
  if (!reference || !source.reference) throw new Error('Candidates need a reference.');
  const name = nameOfAll(files);
  const thresholds = thresholdsOf(source);
  const filters = { minMapq: thresholds.minMapq, excludeFlags: source.excludeFlags };
  const tracks = await fewAtATime(files, async (file) => readTrack(await openReads(file, job), genome, filters, job));
  const warnings = tracks.flatMap((track) => [...track.warnings, ...lackingWarnings(track, scope)]);
  const regions = regionsIn(scope).filter(({ contig }) => tracks.some(({ contigs }) => contigs[contig] >= 0));

  const paths = [source.reference, ...files.map(({ path }) => path)];
  const checksums = await fewAtATime(paths, async (path) => (await describeInput(path, job)).sha256);
  const key = ['candidates', VERSION, checksums, thresholds, tracks[0].excluded, scope.regions];
  const found = await job.cache.remember(key, () =>
    searchCandidates({ reference, tracks, regions, thresholds }, name, job),
  );
  const { contig, position, ref } = found;
  if (contig.length === 0) {
    throw new InputError(
      `${name} has no site${scope.regions ? ' in that part of the genome' : ''} where enough reads differ from ${genome.name}.`,
      `Check that it has reads there with a mapping quality of ${thresholds.minMapq} or more, or lower the thresholds.`,
    );
  }

  const loci = emptyLoci(contig.length);
  loci.contig.set(contig);
  loci.start.set(position);
  loci.centre.set(position);
  loci.end.set(position.map((start, row) => start + wordAt(ref, row).length));
  return {
    noun: 'candidate',
    loci,
    columns: columnsOf(found),
    labels: [],
    dropped: new Map(),
    facts: {
      format: listed([...new Set(tracks.map(({ file }) => file.format))]),
      ...(files.length > 1 && { pooled: name }),
      ...thresholds,
    },
    warnings: [...warnings, ...poolingWarnings(tracks, name)],
  };
}
