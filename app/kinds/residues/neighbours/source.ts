import type { Json } from '../../../dataset/dataset.ts';
import type { Job } from '../../../runtime/job.ts';
import type { Alphabet } from '../alphabet.ts';

/** All that the search for neighbours needs of a dataset. */
export interface SequenceSource {
  name: string;
  alphabet: Alphabet;
  /** What the records depend on, their content included. */
  key: Json;
  lengths: ArrayLike<number>;
  /** Letters as stored, end to end. An unreadable record has none. */
  residues(rows: Uint32Array, job: Job): Promise<{ bytes: Uint8Array; offsets: ArrayLike<number> }>;
}

const BATCH_RESIDUES = 2 ** 22;
const BATCH_RECORDS = 2 ** 14;

/** The records that are no longer than `longest` and not empty, in order. */
export function rowsUpTo({ lengths }: SequenceSource, longest = Infinity): Uint32Array {
  const rows = Uint32Array.from({ length: lengths.length }, (_, row) => row);
  return rows.filter((row) => lengths[row] > 0 && lengths[row] <= longest);
}

export function residueCount({ lengths }: SequenceSource, rows: Uint32Array): number {
  return rows.reduce((sum, row) => sum + lengths[row], 0);
}

/** The letters of `rows`, a few million at a time. */
export async function* readBatches(
  source: SequenceSource,
  rows: Uint32Array,
  job: Job,
): AsyncGenerator<{ rows: Uint32Array; texts: Uint8Array[] }> {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    job.progress('Reading sequences', start, rows.length);
    const last = Math.min(rows.length, start + BATCH_RECORDS);
    for (let size = 0; end < last && size < BATCH_RESIDUES; end++) size += source.lengths[rows[end]];
    const batch = rows.slice(start, end);
    const { bytes, offsets } = await source.residues(batch, job);
    yield { rows: batch, texts: Array.from(batch, (_, i) => bytes.subarray(offsets[i], offsets[i + 1])) };
  }
}
