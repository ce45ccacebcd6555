import type { Pairs } from '../../../../dataset/similarity.ts';
import type { Job } from '../../../../runtime/job.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { cut, Found, type Run, type Share, shareOf } from '../found.ts';
import { kmerEstimates, type KmerIndex } from '../kmers/kmers.ts';
import { regionIdentities } from '../local/identities.ts';
import { Aligner, LANES } from './aligner.ts';
import { codesAt, firstTarget, type Packed } from './packed.ts';
import { strandsOf } from './scoring.ts';

/** For each query from rank `start` on, the ascending lower ranks to align it with. */
export interface Candidates {
  start: number;
  /** From end to end. */
  targets: Uint32Array[];
  /** Locally, if shared regions count. */
  local?: Uint32Array[];
}

/** What is asked of the candidates. A pair that has several identities gets the highest. */
export interface Comparison {
  packed: Packed;
  floor: number;
  minOverlap: number;
  /** By rank. Its estimates count too. */
  kmers?: KmerIndex;
}

const QUERIES_PER_TASK = 32;
const PAIRS_PER_TASK = 2 ** 19;
const UNSEEN = -1;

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
  ({ packed, floor, minOverlap, kmers, start, targets, local }: Candidates & Comparison, job) => {
    const end = start + targets.length;
    const found = new Found(floor);
    const highest = new Float64Array(end).fill(UNSEEN);
    const counts = new Uint32Array(kmers ? end : 0);
    for (let query = start; query < end; query++) {
      const near: number[] = [];
      const note = (ranks: ArrayLike<number>, values: ArrayLike<number>): void => {
        for (let i = 0; i < ranks.length; i++) {
          if (highest[ranks[i]] === UNSEEN) near.push(ranks[i]);
          highest[ranks[i]] = Math.max(highest[ranks[i]], values[i]);
        }
      };
      const [whole, part] = [targets[query - start], local?.[query - start]];
      note(whole, identities(packed, query, whole, job));
      if (part) note(part, regionIdentities(packed, query, part, minOverlap, job));
      const sharing = kmers && kmerEstimates(kmers, query, counts);
      if (sharing) note(sharing.targets, sharing.estimates);
      for (const rank of near) {
        found.offer(packed.rows[query], packed.rows[rank], highest[rank]);
        highest[rank] = UNSEEN;
      }
    }
    return { pairs: found.pairs, end };
  },
);

/** Aligns the candidates on all threads, and yields those that reach `floor`. */
export async function* alignedPairs(
  comparison: Comparison,
  candidates: Iterable<Candidates> | AsyncIterable<Candidates>,
  job: Job,
): AsyncGenerator<Pairs> {
  const { packed } = comparison;
  async function* calls() {
    for await (const some of candidates) yield alignTask({ ...comparison, ...some });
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
