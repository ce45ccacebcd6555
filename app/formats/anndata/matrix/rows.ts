import { dealRanges, rangesOf } from '../../hdf5/slices.ts';
import { canonical, type Csr, fromDense, isCanonical, toDense } from './csr.ts';
import { checkOffsets, type Matrix, outOfRange, type SparseMatrix } from './matrix.ts';

/** Lists of rows that are read in one pass: all their rows, ascending, and for each the list that it came from. */
export interface Deal {
  lists: Uint32Array[];
  rows: Uint32Array;
  owners: Uint8Array;
}

/** Each list ascends, and no row is in two. */
export function dealOf(...lists: Uint32Array[]): Deal {
  const rows = new Uint32Array(lists.reduce((sum, list) => sum + list.length, 0));
  lists.reduce((filled, list) => (rows.set(list, filled), filled + list.length), 0);
  rows.sort();
  const taken = lists.map(() => 0);
  const owners = new Uint8Array(rows.length).map((_, i) => {
    const owner = lists.findIndex((list, candidate) => list[taken[candidate]] === rows[i]);
    taken[owner]++;
    return owner;
  });
  return { lists, rows, owners };
}

/** A deal in one or more parts of at most `size` rows. */
export function* partsOf(deal: Deal, size: number): Generator<Deal> {
  if (deal.rows.length <= size) return yield deal;
  for (let start = 0; start < deal.rows.length; start += size) {
    const [low, high] = [deal.rows[start], deal.rows[start + size] ?? Infinity];
    yield dealOf(...deal.lists.map((list) => list.subarray(lowerBound(list, low), lowerBound(list, high))));
  }
}

/** For each list its rows, end to end. The matrix is not CSC. */
export function readDense(matrix: Matrix, deal: Deal): Float32Array[] {
  if (matrix.layout !== 'dense') return readSparse(matrix, deal).map(toDense);
  const outputs = deal.lists.map(({ length }) => new Float32Array(length * matrix.width));
  dealRanges(matrix.data, rangesOf(deal.rows), outputs, deal.owners);
  return outputs;
}

/** For each list its rows. The matrix is not CSC. */
export function readSparse(matrix: Matrix, deal: Deal): Csr[] {
  const { width } = matrix;
  const { lists, rows, owners } = deal;
  if (matrix.layout === 'dense') {
    return readDense(matrix, deal).map((dense, list) => fromDense(dense, lists[list].length, width));
  }
  const { starts, ends } = extentsOf(matrix, rows);
  const indptrs = lists.map(({ length }) => new Float64Array(length + 1));
  const filled = lists.map(() => 0);
  owners.forEach((owner, i) => {
    const row = filled[owner]++;
    indptrs[owner][row + 1] = indptrs[owner][row] + ends[i] - starts[i];
  });
  const indices = indptrs.map((indptr) => new Int32Array(indptr[indptr.length - 1]));
  const data = indices.map(({ length }) => new Float32Array(length));
  dealRanges(matrix.indices, { starts, ends }, indices, owners);
  dealRanges(matrix.data, { starts, ends }, data, owners);
  return indptrs.map((indptr, list) => {
    const csr = { width, indptr, indices: indices[list], data: data[list] };
    if (isCanonical(csr)) return csr;
    const stray = csr.indices.find((index) => index < 0 || index >= width);
    if (stray !== undefined) throw outOfRange(matrix, stray, width);
    return canonical(csr);
  });
}

function extentsOf(matrix: SparseMatrix, rows: Uint32Array): { starts: Float64Array; ends: Float64Array } {
  const pairs = new Float64Array(2 * rows.length);
  dealRanges(matrix.indptr, { starts: rows, ends: rows.map((row) => row + 2) }, [pairs]);
  checkOffsets(pairs, matrix);
  const every = (offset: number) => new Float64Array(rows.length).map((_, i) => pairs[2 * i + offset]);
  return { starts: every(0), ends: every(1) };
}

/** Cuts ascending rows into blocks of about `budget` values. The cuts depend on nothing but the data. */
export function* blocksOf(
  rows: Uint32Array,
  valuesIn: (row: number) => number,
  budget = 2 ** 22,
): Generator<Uint32Array> {
  for (let start = 0, end = 0; start < rows.length; start = end) {
    for (let values = 0; end < rows.length && values < budget; end++) values += valuesIn(rows[end]) + 1;
    yield rows.slice(start, end);
  }
}

/** The distinct rows, ascending, and for each row asked for its place among them. */
export function ascending(rows: Uint32Array): { sorted: Uint32Array; places: Uint32Array } {
  const sorted = rows
    .slice()
    .sort()
    .filter((row, i, all) => i === 0 || row !== all[i - 1]);
  return { sorted, places: rows.map((row) => lowerBound(sorted, row)) };
}

/** The first place in an ascending list whose value is at least `value`. */
export function lowerBound(list: ArrayLike<number>, value: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
