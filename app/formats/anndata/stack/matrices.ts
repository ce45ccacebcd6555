// One matrix of every file of a stack, read as one with the genes aligned.
import { type H5Group, product } from '../../hdf5/tree.ts';
import { readColumns } from '../matrix/columns.ts';
import { type Csr, fromDense, renumber, stack as stackRows, toDense } from '../matrix/csr.ts';
import type { Matrix } from '../matrix/matrix.ts';
import { matrixAt, type Place } from '../matrix/place.ts';
import { type Deal, dealOf, readDense, readSparse } from '../matrix/rows.ts';
import { filesOf, rowsIn, type Stack, type StackReader } from './reader.ts';

/** One file's part of a stacked matrix. Its arrays are in shared memory. */
export interface Piece {
  place: Place;
  layout: Matrix['layout'];
  /** How many values it stores. */
  stored: number;
  /** For each of its columns that of the whole, or -1. Absent if they are the same. */
  columns?: Int32Array;
  /** Its `indptr`, if that has been read. */
  offsets?: Float64Array;
}

/** Plain data, which can be sent to a task. */
export interface Stacked {
  /** Its path in each file. */
  keys: string[];
  width: number;
  /** The value of a column that a file lacks: NaN only if all pieces are dense, and else 0. */
  fill: number;
  pieces: Piece[];
}

export function pieceOf({ layout, data }: Matrix, keys: string[]): Piece {
  return { place: { held: 'source', keys }, layout, stored: product(data.shape) };
}

/** With the pieces of just the files that the ascending lists reach, since a task pays for every array that it is sent. */
export function narrowed(matrix: Stacked, stack: Stack, ...lists: Uint32Array[]): Stacked {
  const pieces: Piece[] = [];
  for (const rows of lists) for (const file of filesOf(stack, rows)) pieces[file] = matrix.pieces[file];
  return { ...matrix, pieces };
}

/** As `readSparse`, for one file's own rows. */
export function sparseIn(root: H5Group, { pieces, width, fill }: Stacked, file: number, deal: Deal): Csr[] {
  const { place, columns } = pieces[file];
  const matrix = matrixAt(root, place);
  if (!columns) return readSparse(matrix, deal);
  if (fill === 0) return readSparse(matrix, deal).map((csr) => renumber(csr, columns, width));
  return readDense(matrix, deal).map((own, list) => {
    const height = deal.lists[list].length;
    const values = new Float32Array(height * width).fill(fill);
    for (let i = 0, row = 0; row < height; row++) {
      for (const column of columns) {
        if (column >= 0) values[row * width + column] = own[i];
        i++;
      }
    }
    return fromDense(values, height, width);
  });
}

/** The ascending `rows`. No piece is CSC. */
export function sparseRows(reader: StackReader, matrix: Stacked, rows: Uint32Array): Csr {
  return stackRows(
    reader.each(rows, (root, file) => sparseIn(root, matrix, file, dealOf(rowsIn(reader.stack, file, rows)))[0]),
  );
}

/** The ascending `rows`, end to end. No piece is CSC. */
export function denseRows(reader: StackReader, matrix: Stacked, rows: Uint32Array): Float32Array {
  const parts = reader.each(rows, (root, file) => {
    const { place, columns } = matrix.pieces[file];
    const deal = dealOf(rowsIn(reader.stack, file, rows));
    return columns ? toDense(sparseIn(root, matrix, file, deal)[0]) : readDense(matrixAt(root, place), deal)[0];
  });
  return endToEnd(parts);
}

/** As `readColumns`, for pieces of any layout. */
export function someColumns(
  reader: StackReader,
  { pieces, fill }: Stacked,
  { columns, start, end }: { columns: number[]; start: number; end: number },
  check?: () => void,
): Float32Array {
  const { starts } = reader.stack;
  const values = new Float32Array((end - start) * columns.length).fill(fill);
  pieces.forEach((piece, file) => {
    const [first, last] = [Math.max(start, starts[file]), Math.min(end, starts[file + 1])];
    if (first >= last) return;
    const own = columns.map((column) => piece.columns?.indexOf(column) ?? column);
    const held = [...own.keys()].filter((i) => own[i] >= 0);
    if (held.length === 0) return;
    const wanted = { columns: held.map((i) => own[i]), start: first - starts[file], end: last - starts[file] };
    const read = reader.read(file, (root) => readColumns(matrixAt(root, piece.place), wanted, check));
    for (let i = 0, row = first - start; i < read.length; row++) {
      for (const offset of held) values[row * columns.length + offset] = read[i++];
    }
  });
  return values;
}

/** One or more typed arrays of one type as one, in a buffer from `allocate` if there are several. */
export function endToEnd<T extends ArrayBufferView & { length: number }>(
  parts: T[],
  allocate = (bytes: number) => new ArrayBuffer(bytes),
): T {
  if (parts.length === 1) return parts[0];
  const bytes = new Uint8Array(allocate(parts.reduce((sum, { byteLength }) => sum + byteLength, 0)));
  let [filled, length] = [0, 0];
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), filled);
    filled += part.byteLength;
    length += part.length;
  }
  return new (parts[0].constructor as new (buffer: ArrayBuffer, at: number, length: number) => T)(
    bytes.buffer,
    0,
    length,
  );
}
