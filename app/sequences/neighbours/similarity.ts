import type { Context } from '../../dataset/kind.ts';
import type { Pairs, PairSimilarity } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import { counted, formatShare } from '../../runtime/wording.ts';
import { Stages } from '../../study/stages.ts';
import { alignedPairs, allCandidates } from './alignment.ts';
import { chanceIdentities, chanceWarnings } from './chance.ts';
import { duplicateSequences } from './duplicates.ts';
import type { Share } from './found.ts';
import { kmerPairs, type KmerSearch } from './kmers.ts';
import { mmseqsCandidates, mmseqsVersion } from './mmseqs.ts';
import { pack } from './packed.ts';
import { describeSearch, type Plan, planSearch } from './plan.ts';
import { screenedCandidates } from './prefilter.ts';
import { matrixOf } from './scoring.ts';
import { K } from './sketch.ts';
import { rowsUpTo, type SequenceSource } from './source.ts';
import { identitiesTowards } from './towards.ts';

export type { SequenceSource };

/** Raise it when a change gives other pairs, so that cached graphs are made again. */
const VERSION = 1;
const WHOLE: Share = { index: 0, count: 1 };
/** Past this many records a graph holds only the pairs near its threshold, since those below could be billions. */
const MANY_RECORDS = 10_000;

const thresholds = {
  protein: { usual: 0.3, floor: 0.25 },
  dna: { usual: 0.8, floor: 0.7 },
  rna: { usual: 0.8, floor: 0.7 },
};

async function* search(
  source: SequenceSource,
  { alignment, kmers }: Plan,
  floor: number,
  share: Share,
  job: Job,
): AsyncGenerator<Pairs> {
  // MMseqs2 runs once, so the first share has all of its pairs.
  if (alignment && (alignment.candidates !== 'mmseqs2' || share.index === 0)) {
    const packed = await pack(source, alignment.rows, job);
    const candidates = {
      all: () => allCandidates(packed, floor, share),
      prefilter: () => screenedCandidates(packed, floor, share, job),
      mmseqs2: () => mmseqsCandidates(packed, floor, job),
    }[alignment.candidates]();
    yield* alignedPairs(packed, candidates, floor, job);
  }
  if (kmers) yield* kmerPairs(source, kmers, floor, share, job);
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
export async function sequenceSimilarity(context: Context, source: SequenceSource): Promise<PairSimilarity> {
  const { alphabet } = source;
  const { usual, floor } = thresholds[alphabet];
  const { exhaustive, aligner } = context.recipe.split;
  const plan = await context.stage('sequences.plan', [exhaustive, aligner], () =>
    Promise.resolve(planSearch(source, context.recipe)),
  );
  const { alignment, kmers } = plan;
  const program =
    alignment?.candidates === 'mmseqs2'
      ? await context.stage('sequences.mmseqs', null, ({ job }) => mmseqsVersion(job))
      : null;
  const method = alignment ? `global alignment, ${matrixOf(alphabet).name}` : `estimated from shared ${K}-mers`;
  const stages = new Stages();
  const towards = async (record: number, job: Job): Promise<Float32Array> => {
    const packed = await stages.get('packed', null, job, (own) => pack(source, rowsUpTo(source), own));
    return identitiesTowards(packed, record, source.lengths.length, job);
  };
  return {
    type: 'pairs',
    measure: `sequence identity (${method}${alphabet === 'dna' ? ', both strands' : ''})`,
    search: describeSearch(plan),
    exhaustive: (alignment?.candidates ?? 'all') === 'all' && (kmers?.thinning ?? 1) === 1,
    defaultThreshold: usual,
    floor(threshold) {
      const stepBelow = Math.max(0, Math.ceil(20 * threshold - 1 - 1e-9) / 20) || threshold;
      return source.lengths.length > MANY_RECORDS
        ? stepBelow
        : Math.min(floor, Math.floor(20 * threshold + 1e-9) / 20 || threshold);
    },
    key: [VERSION, source.key, alphabet, alignment?.candidates ?? null, program, kmers?.thinning ?? null],
    pairs: (lowest: number, job: Job, share: Share = WHOLE) => search(source, plan, lowest, share, job),
    towards: alignment && !kmers ? towards : undefined,
    duplicates: (job) => duplicateSequences(source, job),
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
