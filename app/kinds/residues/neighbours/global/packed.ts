import type { Job } from '../../../../runtime/job.ts';
import { shared } from '../../../../runtime/task.ts';
import type { Alphabet } from '../../alphabet.ts';
import { readBatches, residueCount, type SequenceSource } from '../source.ts';
import { encode } from './scoring.ts';

/**
 * Coded sequences in shared memory, ranked from the shortest to the longest. A sequence is the query of the pairs that
 * it makes with lower ranks, so the targets that share a call of the kernel are about equally long.
 */
export interface Packed {
  alphabet: Alphabet;
  codes: Uint8Array;
  /** By rank: the record, and where its codes lie. */
  rows: Uint32Array;
  starts: Uint32Array;
  lengths: Uint32Array;
}

export async function pack(source: SequenceSource, rows: Uint32Array, job: Job): Promise<Packed> {
  const { alphabet } = source;
  const codes = new Uint8Array(new SharedArrayBuffer(residueCount(source, rows)));
  const starts = new Uint32Array(source.lengths.length);
  const lengths = new Uint32Array(source.lengths.length);
  let end = 0;
  for await (const batch of readBatches(source, rows, job)) {
    batch.rows.forEach((row, i) => {
      const coded = encode(batch.texts[i], alphabet);
      codes.set(coded, end);
      starts[row] = end;
      lengths[row] = coded.length;
      end += coded.length;
    });
  }
  const ranked = rows.filter((row) => lengths[row] > 0).sort((a, b) => lengths[a] - lengths[b] || a - b);
  const byRank = (values: Uint32Array) => shared(ranked.map((row) => values[row]));
  return { alphabet, codes, rows: shared(ranked), starts: byRank(starts), lengths: byRank(lengths) };
}

export function codesAt({ codes, starts, lengths }: Packed, rank: number): Uint8Array {
  return codes.subarray(starts[rank], starts[rank] + lengths[rank]);
}

/** The lowest rank that can reach `floor` with `query`: identity is at most the shorter length over the longer. */
export function firstTarget({ lengths }: Packed, query: number, floor: number): number {
  let low = 0;
  for (let high = query; low < high;) {
    const middle = (low + high) >>> 1;
    if (Math.fround(lengths[middle] / lengths[query]) >= Math.fround(floor)) high = middle;
    else low = middle + 1;
  }
  return low;
}
