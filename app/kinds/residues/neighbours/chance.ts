import type { Job } from '../../../runtime/job.ts';
import { seededRandom, shuffle } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import { formatCount, formatShare } from '../../../runtime/wording.ts';
import { identities } from './global/alignment.ts';
import { codesAt, pack, type Packed } from './global/packed.ts';
import { rowsUpTo, type SequenceSource } from './source.ts';

const SAMPLE_RESIDUES = 30_000;
const SAMPLE_RECORDS = 300;
const LONGEST_SAMPLED = 1000;
/** Fewer pairs than this say too little about a rate. */
const FEWEST_PAIRS = 3;

const chanceTask = defineTask('sequences.chance', (packed: Packed, job) => {
  const random = seededRandom(0);
  const ranks = Uint32Array.from(packed.rows.keys());
  for (const rank of ranks) shuffle(codesAt(packed, rank), random);
  const all = Array.from(ranks, (query) => [...identities(packed, query, ranks.subarray(0, query), job)]);
  return Float32Array.from(all.flat()).sort();
});

/** The ascending identities among a sample of the records, each shuffled: alike in length and composition, but unrelated. */
export async function chanceIdentities(source: SequenceSource, job: Job): Promise<Float32Array> {
  let residues = 0;
  const sample = shuffle(rowsUpTo(source, LONGEST_SAMPLED), seededRandom(0))
    .slice(0, SAMPLE_RECORDS)
    .filter((row) => (residues += source.lengths[row]) <= SAMPLE_RESIDUES);
  return job.run(chanceTask(await pack(source, sample.sort(), job)));
}

/** Warns if chance alone would give a typical record a neighbour. */
export function chanceWarnings(chance: Float32Array, threshold: number, records: number): string[] {
  const reaching = chance.filter((identity) => identity >= Math.fround(threshold)).length;
  if (reaching < FEWEST_PAIRS || (reaching / chance.length) * (records - 1) < 0.5) return [];
  const clear = (Math.floor(20 * chance[chance.length - FEWEST_PAIRS] + 1e-4) + 1) / 20;
  return [
    `Unrelated sequences reach ${formatShare(threshold)} identity: ${formatCount(reaching)} of ` +
      `${formatCount(chance.length)} pairs did after their residues were shuffled. ` +
      (clear <= 1
        ? `A threshold of ${clear} or more is clear of chance.`
        : 'Filter out the shortest or most repetitive sequences.'),
  ];
}
