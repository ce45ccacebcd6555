import { readH5ad } from '../../../formats/anndata/file.ts';
import { readColumns } from '../../../formats/anndata/matrix/columns.ts';
import { matrixAt, type Place } from '../../../formats/anndata/matrix/place.ts';
import type { Origin } from '../../../formats/anndata/origin.ts';
import { product } from '../../../formats/hdf5/tree.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { CellDataset } from '../dataset.ts';
import type { MatrixInfo } from '../source/contents.ts';

/** About how many stored values one task looks through. */
const TASK_VALUES = 2 ** 24;

const readSome = defineTask(
  'cells.columns',
  (input: { origin: Origin; place: Place; columns: number[]; start: number; end: number }, job) =>
    readH5ad(input.origin, (root) => readColumns(matrixAt(root, input.place), input, () => job.check())),
);

/** A few columns of a matrix for every cell, row-major: a gene, or two axes of an embedding. */
export async function columnsOf(
  { origin, length, matrices }: CellDataset,
  { keys }: MatrixInfo,
  columns: number[],
  stage: string,
  job: Job,
): Promise<Float32Array> {
  const place = matrices.asStored(keys);
  const { layout, stored } = matrices.read(place, ({ layout, data }) => ({ layout, stored: product(data.shape) }));
  // Starting a thread would take longer than reading a small matrix, and the first picture waits for one.
  if (stored <= TASK_VALUES / 4) {
    return matrices.read(place, (matrix) => readColumns(matrix, { columns, start: 0, end: length }));
  }
  const step = layout === 'csc' ? length : Math.ceil((length * TASK_VALUES) / stored);
  const calls = [];
  for (let start = 0; start < length; start += step) {
    calls.push(readSome({ origin, place, columns, start, end: Math.min(length, start + step) }));
  }
  const values = new Float32Array(length * columns.length);
  let filled = 0;
  for await (const part of job.map(calls)) {
    values.set(part, filled);
    job.progress(stage, (filled += part.length), values.length);
  }
  return values;
}
