import type { Pairs } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { Aligner, LANES } from './aligner.ts';
import { cut, Found, type Run, type Share, shareOf } from './found.ts';
import { codesAt, firstTarget, type Packed } from './packed.ts';
import { strandsOf } from './scoring.ts';

/** For each query from rank `start` on, the ascending lower ranks to align it with. */
export interface Candidates {
  start: number;
  targets: Uint32Array[];
}

const QUERIES_PER_TASK = 32;
const PAIRS_PER_TASK = 2 ** 19;

/** Cuts queries into the runs that one task aligns, so that a block of pairs is bounded even if all are neighbours. */
export function taskRuns(queries: Run): Run[] {
  return cut(queries, PAIRS_PER_TASK, (rank) => Math.max(rank, PAIRS_PER_TASK / QUERIES_PER_TASK));
}

/** Every pair whose lengths allow it to reach `floor`. */
export function* allCandidates(packed: Packed, floor: number, share: Share): Generator<Candidates> {
  const ranks = Uint32Array.from(packed.rows.keys());
  for (const { start, end } of shareOf(taskRuns({ start: 0, end: ranks.length }), share)) {
    const queries = ranks.subarray(start, end);
    yield { start, targets: Array.from(queries, (query) => ranks.slice(firstTarget(packed, query, floor), query)) };
  }
}

/** The query's identity with each target, on the better strand. */
export function identities(packed: Packed, query: number, targets: Uint32Array, job: Job): Float64Array {
  const aligner = Aligner.of(packed.alphabet);
  const strands = strandsOf(codesAt(packed, query), packed.alphabet);
  const result = new Float64Array(targets.length);
  // From the longest down, so that the batch with idle lanes is the cheapest one.
  for (let end = targets.length; end > 0; end -= LANES) {
    job.check();
    const start = Math.max(0, end - LANES);
    const batch = [];
    for (let i = start; i < end; i++) batch.push(codesAt(packed, targets[i]));
    for (const strand of strands) {
      aligner.align(strand, batch);
      for (let i = start; i < end; i++) result[i] = Math.max(result[i], aligner.identity(i - start));
    }
  }
  return result;
}

const alignTask = defineTask(
  'sequences.align',
  ({ packed, floor, start, targets }: Candidates & { packed: Packed; floor: number }, job) => {
    const found = new Found(floor);
    targets.forEach((ranks, i) => {
      const row = packed.rows[start + i];
      identities(packed, start + i, ranks, job).forEach((identity, k) =>
        found.offer(row, packed.rows[ranks[k]], identity),
      );
    });
    return { pairs: found.pairs, end: start + targets.length };
  },
);

/** Aligns the candidates on all threads, and yields those that reach `floor`. */
export async function* alignedPairs(
  packed: Packed,
  candidates: Iterable<Candidates> | AsyncIterable<Candidates>,
  floor: number,
  job: Job,
): AsyncGenerator<Pairs> {
  async function* calls() {
    for await (const some of candidates) yield alignTask({ packed, floor, ...some });
  }
  // The work among the lowest ranks grows as the square of their residues.
  const residues = packed.lengths.reduce((sum, length) => sum + length, 0);
  let passed = 0;
  let rank = 0;
  for await (const { pairs, end } of job.map(calls())) {
    while (rank < end) passed += packed.lengths[rank++];
    job.progress('Aligning sequences', Math.round(1000 * (passed / residues) ** 2), 1000);
    yield pairs;
  }
}
