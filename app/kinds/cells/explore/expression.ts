import { someColumns, type Stacked } from '../../../formats/anndata/stack/matrices.ts';
import { readStack, type Stack } from '../../../formats/anndata/stack/reader.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { CellDataset } from '../dataset.ts';
import type { MatrixInfo } from '../source/contents.ts';

/** About how many stored values one task looks through. */
const TASK_VALUES = 2 ** 24;

const readSome = defineTask(
  'cells.columns',
  (input: { stack: Stack; matrix: Stacked; columns: number[]; start: number; end: number }, job) =>
    readStack(input.stack, (reader) => someColumns(reader, input.matrix, input, () => job.check())),
);

/** A few columns of a matrix for every cell, row-major: a gene, or two axes of an embedding. */
export async function columnsOf(
  { stack, length, reader, matrices }: CellDataset,
  info: MatrixInfo,
  columns: number[],
  stage: string,
  job: Job,
): Promise<Float32Array> {
  const matrix = matrices.asStored(info);
  const stored = matrix.pieces.reduce((sum, piece) => sum + piece.stored, 0);
  // Starting a thread would take longer than reading a small matrix, and the first picture waits for one.
  if (stored <= TASK_VALUES / 4) return someColumns(reader, matrix, { columns, start: 0, end: length });
  const step = matrix.pieces.every(({ layout }) => layout === 'csc')
    ? length
    : Math.ceil((length * TASK_VALUES) / stored);
  const calls = [];
  for (let start = 0; start < length; start += step) {
    calls.push(readSome({ stack, matrix, columns, start, end: Math.min(length, start + step) }));
  }
  const values = new Float32Array(length * columns.length);
  let filled = 0;
  for await (const part of job.map(calls)) {
    values.set(part, filled);
    job.progress(stage, (filled += part.length), values.length);
  }
  return values;
}
