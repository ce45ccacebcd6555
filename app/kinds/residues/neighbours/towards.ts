import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { cut, type Run } from './found.ts';
import { identities } from './global/alignment.ts';
import type { Packed } from './global/packed.ts';
import { regionIdentities } from './local/identities.ts';

const CELLS_PER_TASK = 2e8;
/** A tie can fall otherwise if the shorter is the query, so this many of the best are aligned again. */
const REALIGNED = 16;

const alignRun = defineTask(
  'sequences.alignRun',
  ({ packed, query, minOverlap, start, end }: Run & { packed: Packed; query: number; minOverlap?: number }, job) => {
    const compare = (one: number, others: Uint32Array): Float64Array => {
      const regions = minOverlap === undefined ? undefined : regionIdentities(packed, one, others, minOverlap, job);
      return identities(packed, one, others, job).map((identity, i) => Math.max(identity, regions?.[i] ?? 0));
    };
    const ranks = new Uint32Array(end - start).map((_, i) => start + i);
    const found = compare(query, ranks);
    if (packed.alphabet !== 'dna' && minOverlap === undefined) return found;
    const best = ranks.filter((rank) => rank > query).sort((a, b) => found[b - start] - found[a - start]);
    for (const rank of best.subarray(0, REALIGNED)) [found[rank - start]] = compare(rank, Uint32Array.of(query));
    return found;
  },
);

/**
 * One record's identity with each of `records`, by aligning it with all. It is 0 for those with no residues. With
 * `minOverlap`, shared regions count.
 */
export async function identitiesTowards(
  packed: Packed,
  record: number,
  records: number,
  minOverlap: number | undefined,
  job: Job,
): Promise<Float32Array> {
  const { rows, lengths } = packed;
  const all = new Float32Array(records);
  const query = rows.indexOf(record);
  if (query < 0) return all;
  const runs = cut({ start: 0, end: rows.length }, CELLS_PER_TASK, (rank) => lengths[rank] * lengths[query]);
  let rank = 0;
  for await (const found of job.map(runs.map((run) => alignRun({ packed, query, minOverlap, ...run })))) {
    for (const identity of found) all[rows[rank++]] = identity;
    job.progress('Aligning one sequence with all', rank, rows.length);
  }
  return all;
}
