import type { Context } from '../dataset/kind.ts';
import type { Groups, Kinship } from '../dataset/similarity.ts';
import { firstWithName, type Headers, HeaderText } from '../fasta/headers.ts';
import { defineTask, shared } from '../runtime/task.ts';
import type { SequenceDataset } from './dataset.ts';

/** For each read of a FASTQ file the first of its template, or undefined if no two share one. */
const findMates = defineTask('sequences.mates', (headers: Headers): Groups | undefined => {
  const { bytes } = headers;
  const isMateSuffix = (end: number): boolean => bytes[end - 2] === 0x2f && [0x31, 0x32].includes(bytes[end - 1]);
  const first = firstWithName(headers, (start, end) => (end - start > 2 && isMateSuffix(end) ? 2 : 0));
  return first.some((mate, read) => mate !== read) ? first : undefined;
});

/** Numbers the groups of some records from 0. */
function groupsOf(firstMates: Groups, parent: Uint32Array): Groups {
  const numbers = new Int32Array(firstMates.length).fill(-1);
  let count = 0;
  return Int32Array.from(parent, (read) => {
    if (numbers[firstMates[read]] < 0) numbers[firstMates[read]] = count++;
    return numbers[firstMates[read]];
  });
}

async function findKinship({ dataset, job }: Context<SequenceDataset>): Promise<Kinship> {
  const { file, parent, start, lengths, isCut } = dataset.pieces;
  const mates = file.qualities && (await job.run(findMates(file.headers)));
  const families = mates && shared(groupsOf(mates, parent));
  if (!isCut) return { families };
  const headers = new HeaderText(file.headers);
  const references = Array.from(file.lengths, (length, sequence) => ({ name: headers.name(sequence), length }));
  const reference = new Int32Array(parent.buffer, parent.byteOffset, parent.length);
  const end = shared(start.map((first, row) => first + lengths[row]));
  return { families, cutFrom: { references, reference, start, end } };
}

export function sequenceKinship(context: Context<SequenceDataset>): Promise<Kinship> {
  return context.stage('sequence kinship', null, findKinship);
}
