import type { Groups, Kinship } from '../../../dataset/similarity.ts';
import { HeaderText } from '../../../formats/fasta/headers.ts';
import { NOWHERE } from '../../../formats/fasta/pieces.ts';
import { shared } from '../../../runtime/task.ts';
import type { SequenceContext } from '../dataset.ts';

/** Numbers the groups of some records from 0. */
function groupsOf(firstMates: Groups, parent: Uint32Array): Groups {
  const numbers = new Int32Array(firstMates.length).fill(-1);
  let count = 0;
  return Int32Array.from(parent, (read) => {
    if (read === NOWHERE) return -1;
    if (numbers[firstMates[read]] < 0) numbers[firstMates[read]] = count++;
    return numbers[firstMates[read]];
  });
}

async function findKinship({ dataset }: SequenceContext): Promise<Kinship> {
  const { file, parent, start, lengths, isCut } = dataset.pieces;
  const families = dataset.mates && shared(groupsOf(dataset.mates, parent));
  if (!isCut) return { families };
  const headers = new HeaderText(file.headers);
  const references = Array.from(file.lengths, (length, sequence) => ({ name: headers.name(sequence), length }));
  const reference = new Int32Array(parent.buffer, parent.byteOffset, parent.length);
  const end = shared(start.map((first, row) => first + lengths[row]));
  return { families, cutFrom: { references, reference, start, end } };
}

export function sequenceKinship(context: SequenceContext): Promise<Kinship> {
  return context.stage('sequence kinship', null, findKinship);
}
