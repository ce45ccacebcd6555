import type { Dataset } from '../../../dataset/dataset.ts';
import type { Context } from '../../../dataset/kind.ts';
import type { Pairs, PairSimilarity, SecondLook } from '../../../dataset/similarity.ts';
import { sha256 } from '../../../runtime/hash.ts';
import type { Job } from '../../../runtime/job.ts';
import { Stages } from '../../../runtime/stages.ts';
import { counted, formatShare } from '../../../runtime/wording.ts';
import { mmseqsCandidates, mmseqsVersion } from './candidates/mmseqs.ts';
import { screenedCandidates } from './candidates/prefilter.ts';
import { chanceIdentities, chanceWarnings } from './chance.ts';
import { describeMeasure, describeOverlap, describeSearch, describeUnchecked } from './describe.ts';
import { duplicateSequences } from './duplicates.ts';
import type { Share } from './found.ts';
import { alignedPairs, allCandidates } from './global/alignment.ts';
import { pack, type Packed } from './global/packed.ts';
import { indexKmers, kmerPairs, type KmerSearch } from './kmers/kmers.ts';
import { K } from './kmers/sketch.ts';
import { nearestRegions } from './local/nearest.ts';
import { countsRegions, DEFAULT_OVERLAP, type SearchRecipe } from './options.ts';
import { type LocalSearch, type Plan, planSearch } from './plan.ts';
import { residueCount, type SequenceSource } from './source.ts';
import { identitiesTowards } from './towards.ts';

export type { SequenceSource };

/** Raise it when a change gives other pairs, so that cached graphs are made again. */
const VERSION = 2;
const WHOLE: Share = { index: 0, count: 1 };
/** Past this many records a graph holds only the pairs near its threshold, since those below could be billions. */
const MANY_RECORDS = 10_000;
/** The most held-out residues times training residues that get a second look: all of a split of 20,000 proteins. */
const SECOND_LOOK_CELLS = 2e13;

const thresholds = {
  protein: { usual: 0.3, floor: 0.25 },
  dna: { usual: 0.8, floor: 0.7 },
  rna: { usual: 0.8, floor: 0.7 },
};

async function* search(
  source: SequenceSource,
  { alignment, kmers, local }: Plan,
  floor: number,
  share: Share,
  job: Job,
): AsyncGenerator<Pairs> {
  const whole = alignment?.candidates;
  const rows = (alignment ?? local)?.rows;
  // Windows that are aligned locally get their k-mers counted in the same pass, so that no pair comes twice.
  const alongside = local && !alignment ? kmers : undefined;
  // MMseqs2 runs once, so the first share has all of its pairs.
  if (rows && (whole !== 'mmseqs2' || share.index === 0)) {
    const packed = await pack(source, rows, job);
    const indexed = alongside && (await indexKmers(source, { ...alongside, rows: packed.rows }, job));
    let candidates;
    if (whole === 'mmseqs2') candidates = mmseqsCandidates(packed, floor, local !== undefined, job);
    else if (whole === 'all' && !local) candidates = allCandidates(packed, floor, share);
    else candidates = screenedCandidates(packed, floor, share, job, { whole, local });
    const minOverlap = local?.minOverlap ?? DEFAULT_OVERLAP;
    yield* alignedPairs({ packed, floor, minOverlap, kmers: indexed?.index }, candidates, job);
  }
  if (kmers && !alongside) yield* kmerPairs(source, kmers, floor, share, job);
}

function secondLook(source: SequenceSource, local: LocalSearch, packedFor: (job: Job) => Promise<Packed>): SecondLook {
  return {
    finds: `a region (${describeOverlap(local)} or more)`,
    remedy: 'To count them as neighbours, use --local or --method leak-free.',
    affordable: (queries, targets) =>
      Math.floor(
        (queries.length * SECOND_LOOK_CELLS) / (residueCount(source, queries) * residueCount(source, targets) || 1),
      ),
    async nearest(queries, targets, job) {
      const records = [queries, targets].map((rows) => sha256(rows.join()));
      const key = ['shared regions', VERSION, source.key, source.alphabet, local.candidates, local.minOverlap, records];
      return job.cache.remember(key, async () =>
        nearestRegions(await packedFor(job), local, { queries, targets }, job),
      );
    },
  };
}

/** Warns of records in which two sequences at the threshold would be expected to share no k-mer. */
function sparseKmerWarnings({ lengths }: SequenceSource, { rows, thinning }: KmerSearch, threshold: number): string[] {
  const sparse = rows.filter((row) => ((lengths[row] - K + 1) / thinning) * threshold ** K < 1).length;
  if (sparse === 0) return [];
  return [
    `For ${counted(sparse, 'record')} there are too few ${K}-mers to find most neighbours near ${formatShare(threshold)} identity. ` +
      `Use longer windows${thinning > 1 ? ', a smaller file' : ''} or a higher threshold.`,
  ];
}

/** Neighbours by sequence identity. docs/sequence-similarity.md gives the definition. */
export async function sequenceSimilarity(
  context: Context<Dataset, SearchRecipe>,
  source: SequenceSource,
): Promise<PairSimilarity> {
  const { alphabet } = source;
  const { usual, floor } = thresholds[alphabet];
  const { split } = context.recipe;
  const regions = countsRegions(split);
  const planned = await context.stage('sequences.plan', [split.exhaustive, split.aligner, split.minOverlap], () =>
    Promise.resolve(planSearch(source, context.recipe)),
  );
  const plan = regions ? planned : { ...planned, local: undefined };
  const { alignment, kmers, local } = plan;
  const program =
    alignment?.candidates === 'mmseqs2'
      ? await context.stage('sequences.mmseqs', null, ({ job }) => mmseqsVersion(job))
      : null;
  const stages = new Stages();
  const packedFor = (job: Job): Promise<Packed> =>
    stages.get('packed', null, job, (own) => pack(source, planned.local?.rows ?? new Uint32Array(), own));
  const towards = async (record: number, job: Job): Promise<Float32Array> =>
    identitiesTowards(await packedFor(job), record, source.lengths.length, local?.minOverlap, job);
  return {
    type: 'pairs',
    measure: describeMeasure(plan, alphabet),
    search: describeSearch(plan),
    unchecked: describeUnchecked(planned, alphabet, regions),
    exhaustive: [alignment, local].every((one) => (one?.candidates ?? 'all') === 'all') && (kmers?.thinning ?? 1) === 1,
    defaultThreshold: usual,
    floor(threshold) {
      const stepBelow = Math.max(0, Math.ceil(20 * threshold - 1 - 1e-9) / 20) || threshold;
      return source.lengths.length > MANY_RECORDS
        ? stepBelow
        : Math.min(floor, Math.floor(20 * threshold + 1e-9) / 20 || threshold);
    },
    key: [
      VERSION,
      source.key,
      alphabet,
      alignment?.candidates ?? null,
      program,
      kmers?.thinning ?? null,
      ...(local ? [local.candidates, local.minOverlap] : []),
    ],
    pairs: (lowest: number, job: Job, share: Share = WHOLE) => search(source, plan, lowest, share, job),
    towards: alignment && !kmers ? towards : undefined,
    duplicates: (job) => duplicateSequences(source, job),
    size: { unit: alphabet === 'protein' ? 'residues' : 'bases', of: () => Promise.resolve(source.lengths) },
    secondLook: planned.local && !regions ? secondLook(source, planned.local, packedFor) : undefined,
    async warnings(threshold) {
      const warnings = kmers ? sparseKmerWarnings(source, kmers, threshold) : [];
      if (!alignment) return warnings;
      if (alignment.candidates !== 'all' && threshold < usual) {
        warnings.push(
          `Below ${formatShare(usual)} identity the search misses more and more pairs. Use --exhaustive to align them all.`,
        );
      }
      const chance = await context.stage('sequences.chance', null, ({ job }) => chanceIdentities(source, job));
      return [...warnings, ...chanceWarnings(chance, threshold, alignment.rows.length)];
    },
  };
}
