import { createHash } from 'node:crypto';
import type { Groups } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { isResidue } from './global/scoring.ts';
import { readBatches, rowsUpTo, type SequenceSource } from './source.ts';

const capitals = Uint8Array.from({ length: 256 }, (_, byte) =>
  isResidue(byte) ? String.fromCharCode(byte).toUpperCase().charCodeAt(0) : 0,
);

function digest(text: Uint8Array): string {
  const residues = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) if (capitals[text[i]]) residues[length++] = capitals[text[i]];
  return createHash('sha256').update(residues.subarray(0, length)).digest('base64');
}

const digestTask = defineTask('sequences.digest', ({ rows, texts }: { rows: Uint32Array; texts: Uint8Array[] }) => ({
  rows,
  digests: texts.map(digest),
}));

/** Groups the records that have the same residues, whatever their case and gaps. */
export async function duplicateSequences(source: SequenceSource, job: Job): Promise<Groups> {
  async function* calls() {
    for await (const batch of readBatches(source, rowsUpTo(source), job)) yield digestTask(batch);
  }
  const groups = new Int32Array(source.lengths.length).fill(-1);
  const firstWith = new Map<string, number>();
  let count = 0;
  for await (const { rows, digests } of job.map(calls())) {
    rows.forEach((row, i) => {
      const first = firstWith.get(digests[i]);
      if (first === undefined) firstWith.set(digests[i], row);
      else groups[row] = groups[first] < 0 ? (groups[first] = count++) : groups[first];
    });
  }
  return groups;
}
