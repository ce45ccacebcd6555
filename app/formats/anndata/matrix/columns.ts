import { asNumbers, BLOCK_VALUES, dealRanges, readNumbers } from '../../hdf5/slices.ts';
import { product } from '../../hdf5/tree.ts';
import { type DenseMatrix, type Matrix, outOfRange, readOffsets, type SparseMatrix } from './matrix.ts';
import { lowerBound } from './rows.ts';

/** A dense matrix wider than this is read by column, which skips most of its chunks. */
const NARROW = 64;

type Add = (row: number, value: number) => void;

/** A few columns of rows `start` to `end - 1`, row-major, from a matrix of any layout. */
export function readColumns(
  matrix: Matrix,
  { columns, start, end }: { columns: number[]; start: number; end: number },
  check = (): void => undefined,
): Float32Array {
  const values = new Float32Array((end - start) * columns.length);
  const adders = columns.map(
    (_, offset): Add =>
      (row, value) =>
        (values[(row - start) * columns.length + offset] += value),
  );
  if (matrix.layout === 'csc') {
    columns.forEach((column, i) =>
      fromCsc(matrix, column, (row, value) => row >= start && row < end && adders[i](row, value)),
    );
    return values;
  }
  const step = Math.ceil((BLOCK_VALUES * matrix.height) / (product(matrix.data.shape) + 1));
  for (let first = start; first < end; first += step) {
    check();
    const last = Math.min(end, first + step);
    if (matrix.layout === 'dense') fromDense(matrix, columns, first, last, adders);
    else columns.forEach((column, i) => fromCsr(matrix, column, first, last, adders[i]));
  }
  return values;
}

function fromDense({ data, width }: DenseMatrix, columns: number[], start: number, end: number, adders: Add[]): void {
  const { column: readColumn } = data;
  if (readColumn && width > NARROW) {
    columns.forEach((column, i) =>
      asNumbers(readColumn(start, end, column), data).forEach((value, row) => adders[i](start + row, value)),
    );
    return;
  }
  data.lend(start, end, (block) => {
    const numbers = asNumbers(block, data);
    columns.forEach((column, i) => {
      for (let row = start; row < end; row++) adders[i](row, numbers[(row - start) * width + column]);
    });
  });
}

function fromCsr(matrix: SparseMatrix, column: number, start: number, end: number, add: Add): void {
  const offsets = readOffsets(matrix, start, end);
  const entries: number[] = [];
  matrix.indices.lend(offsets[0], offsets[end - start], (block) => {
    const indices = asNumbers(block, matrix.indices);
    for (let i = indices.indexOf(column); i >= 0; i = indices.indexOf(column, i + 1)) entries.push(offsets[0] + i);
  });
  const values = new Float32Array(entries.length);
  dealRanges(matrix.data, { starts: entries, ends: entries.map((entry) => entry + 1) }, [values]);
  entries.forEach((entry, i) => add(start + lowerBound(offsets, entry + 1) - 1, values[i]));
}

function fromCsc(matrix: SparseMatrix, column: number, add: Add): void {
  const [start, end] = readOffsets(matrix, column, column + 1);
  const values = readNumbers(matrix.data, start, end);
  readNumbers(matrix.indices, start, end).forEach((row, i) => {
    if (row < 0 || row >= matrix.height) throw outOfRange(matrix, row, matrix.height);
    add(row, values[i]);
  });
}
