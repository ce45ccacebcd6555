import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { formatCount } from '../../../runtime/wording.ts';
import { batches, RecordReader, type Records } from './records.ts';

/** Record `i` is `bytes[offsets[i]:offsets[i + 1]]`. */
export interface PackedResidues {
  bytes: Uint8Array;
  offsets: Float64Array;
}

const MOST_AT_ONCE = 2e9;

const fill = defineTask('sequences.gather', (input: { records: Records; rows: Uint32Array; into: Uint8Array }, job) => {
  const reader = new RecordReader(input.records);
  let at = 0;
  for (const row of input.rows) {
    job.check();
    reader.copy(row, input.records.lengths[row], input.into, at);
    at += input.records.lengths[row];
  }
  return input.rows.length;
});

/** Reads records on all threads into one block of shared memory. */
export async function gatherResidues(records: Records, rows: Uint32Array, job: Job): Promise<PackedResidues> {
  const offsets = new Float64Array(rows.length + 1);
  rows.forEach((row, i) => (offsets[i + 1] = offsets[i] + records.lengths[row]));
  if (offsets[rows.length] > MOST_AT_ONCE) {
    throw new InputError(
      `${formatCount(offsets[rows.length])} residues of ${records.file.content.name} would be in memory at once, and the limit is 2 billion.`,
      'Use part of the file, with --intervals.',
    );
  }
  const bytes = new Uint8Array(new SharedArrayBuffer(offsets[rows.length]));
  let next = 0;
  const calls = Array.from(batches(records, rows), (rows) =>
    fill({ records, rows, into: bytes.subarray(offsets[next], offsets[(next += rows.length)]) }),
  );
  let done = 0;
  for await (const count of job.map(calls)) {
    if (calls.length > 1) job.progress('Reading sequences', (done += count), rows.length);
  }
  return { bytes, offsets };
}
