import { rowRange } from '../../dataset/column.ts';
import { BLOCK_VALUES, dealRanges, type Ranges, takeRanges } from '../hdf5/slices.ts';
import { arrayTypes, type H5Array, type H5Group, Malformed, type Numbers, type NumberType } from '../hdf5/tree.ts';
import { offsetsArray, sparseElement } from './elements.ts';
import { outOfRange, readOffsets, type SparseMatrix } from './matrix/matrix.ts';
import { blocksOf, lowerBound } from './matrix/rows.ts';

/** Some of a file's cells. */
export interface Choice {
  /** Ascending. */
  rows: Uint32Array;
  /** How many cells the file has. */
  of: number;
  /** Called during long reads. It may throw to stop them. */
  check: () => void;
}

/** `square` is for matrices with a column for each cell too. */
export function subsetSparse(matrix: SparseMatrix, { rows, of, check }: Choice, square: boolean): H5Group {
  const { layout, height, width, path } = matrix;
  if (height !== of || (square && width !== of)) throw new Malformed(`${path} does not have a row for each cell`);
  const offsets = readOffsets(matrix);
  const lines = layout === 'csr' || square ? rows : rowRange(0, width);
  const extents = (some: Uint32Array): Ranges => ({
    starts: Float64Array.from(some, (line) => offsets[line]),
    ends: Float64Array.from(some, (line) => offsets[line + 1]),
  });
  const stored = (line: number) => offsets[line + 1] - offsets[line];

  // Where indices name cells, entries are dropped within each line, and the rest renumbered.
  const placeOf = layout === 'csc' || square ? new Int32Array(of).fill(-1) : undefined;
  if (placeOf) rows.forEach((row, place) => (placeOf[row] = place));
  const placesIn = (some: Uint32Array, placeOf: Int32Array): Int32Array => {
    const indices = new Int32Array(some.reduce((sum, line) => sum + stored(line), 0));
    dealRanges(matrix.indices, extents(some), [indices]);
    for (let i = 0; i < indices.length; i++) {
      if (indices[i] < 0 || indices[i] >= of) throw outOfRange(matrix, indices[i], of);
      indices[i] = placeOf[indices[i]];
    }
    return indices;
  };

  const indptr = new Float64Array(lines.length + 1);
  let done = 0;
  for (const block of blocksOf(lines, stored, BLOCK_VALUES)) {
    check();
    const places = placeOf && placesIn(block, placeOf);
    let i = 0;
    for (const line of block) {
      let kept = stored(line);
      if (places) for (const end = i + kept; i < end; i++) if (places[i] < 0) kept--;
      indptr[done + 1] = indptr[done] + kept;
      done++;
    }
  }

  const entries = (array: H5Array): H5Array => {
    const renumbered = placeOf && array === matrix.indices;
    const type = renumbered ? 'int32' : (array.type as NumberType);
    const take = (some: Uint32Array): Numbers => {
      if (!placeOf) return takeRanges(array, extents(some)) as Numbers;
      const places = placesIn(some, placeOf);
      const values = renumbered ? places : (takeRanges(array, extents(some)) as Numbers);
      let kept = 0;
      for (let i = 0; i < places.length; i++) if (places[i] >= 0) values[kept++] = values[i];
      return values.subarray(0, kept);
    };
    const lend: H5Array['lend'] = (start, end, use) => {
      const first = lowerBound(indptr, start + 1) - 1;
      const joined = new arrayTypes[type](indptr[lowerBound(indptr, end)] - indptr[first]) as Numbers;
      let filled = 0;
      for (const block of blocksOf(lines.subarray(first, lowerBound(indptr, end)), stored)) {
        const values = take(block);
        joined.set(values, filled);
        filled += values.length;
      }
      return use(joined.subarray(start - indptr[first], end - indptr[first]));
    };
    return { ...array, type, shape: [indptr[lines.length]], lend };
  };
  const arrays = { data: entries(matrix.data), indices: entries(matrix.indices), indptr: offsetsArray(indptr) };
  return sparseElement(layout, [rows.length, square ? rows.length : width], arrays, path);
}
