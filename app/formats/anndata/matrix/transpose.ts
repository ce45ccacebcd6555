import { closeSync, ftruncateSync, openSync } from 'node:fs';
import type { Job } from '../../../runtime/job.ts';
import { writeAt } from '../../hdf5/sink.ts';
import { BLOCK_VALUES, dealRanges } from '../../hdf5/slices.ts';
import type { H5Array, Numbers } from '../../hdf5/tree.ts';
import { outOfRange, readOffsets, type SparseMatrix } from './matrix.ts';
import { readWords } from './place.ts';

const STAGE = 'Arranging the matrix by cell';

/**
 * Writes a CSC matrix to `file` by rows, as a spill (see `Place`), and returns the rows' offsets. In CSC one cell is
 * spread over the whole file, so reading it as it is would cost a full scan for every shard. Entries are first dealt
 * into bands of rows on disk, and then each band is sorted, so that memory holds one block or one band at a time.
 */
export function transpose(matrix: SparseMatrix, file: string, job: Job, bandValues = 4 * BLOCK_VALUES): Float64Array {
  const offsets = readOffsets(matrix);
  const [first, end] = [offsets[0], offsets[matrix.width]];
  const count = end - first;
  const indptr = countRows(matrix, first, end, (done) => job.progress(STAGE, done, 3 * count));

  const bandOf = new Int32Array(matrix.height);
  const borders = [0];
  for (let row = 0; row < matrix.height; row++) {
    if (indptr[row] - borders[borders.length - 1] >= bandValues) borders.push(indptr[row]);
    bandOf[row] = borders.length - 1;
  }
  const filled = borders.slice();
  borders.push(count);

  // The file has three regions of `count` words: columns, values and, until the bands are sorted, rows.
  const descriptor = openSync(file, 'w+');
  const write = (region: number, words: Int32Array, at: number) =>
    writeAt(descriptor, words, 4 * (region * count + at));
  try {
    for (let start = first, column = 0; start < end; start += BLOCK_VALUES) {
      job.progress(STAGE, count + start - first, 3 * count);
      const size = Math.min(BLOCK_VALUES, end - start);
      const rows = fill(new Int32Array(size), matrix.indices, start);
      const values = new Int32Array(fill(new Float32Array(size), matrix.data, start).buffer);
      const columns = new Int32Array(size);
      const bands = new Int32Array(size);
      const shares = new Float64Array(filled.length + 1);
      for (let i = 0; i < size; i++) {
        while (offsets[column + 1] <= start + i) column++;
        columns[i] = column;
        shares[(bands[i] = bandOf[rows[i]]) + 1]++;
      }
      accumulate(shares);
      [columns, values, rows].forEach((words, region) => {
        const dealt = sortedBy(words, bands, shares.slice());
        filled.forEach((at, band) => write(region, dealt.subarray(shares[band], shares[band + 1]), at));
      });
      filled.forEach((_, band) => (filled[band] += shares[band + 1] - shares[band]));
    }
    const next = [0, 1].map(() => indptr.slice());
    for (let band = 0; band < filled.length; band++) {
      const start = borders[band];
      job.progress(STAGE, 2 * count + start, 3 * count);
      const [columns, values, rows] = [0, 1, 2].map(() => new Int32Array(borders[band + 1] - start));
      [columns, values, rows].forEach((words, region) => readWords(descriptor, words, region * count + start));
      [columns, values].forEach((words, region) => write(region, sortedBy(words, rows, next[region], start), start));
    }
    ftruncateSync(descriptor, 8 * count);
  } finally {
    closeSync(descriptor);
  }
  return indptr;
}

function fill<T extends Numbers>(output: T, array: H5Array, start: number): T {
  dealRanges(array, { starts: [start], ends: [start + output.length] }, [output]);
  return output;
}

function accumulate(counts: Float64Array): Float64Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}

function countRows(matrix: SparseMatrix, first: number, end: number, report: (done: number) => void): Float64Array {
  const counts = new Float64Array(matrix.height + 1);
  for (let start = first; start < end; start += BLOCK_VALUES) {
    report(start - first);
    const rows = fill(new Int32Array(Math.min(BLOCK_VALUES, end - start)), matrix.indices, start);
    for (let i = 0; i < rows.length; i++) {
      if (rows[i] < 0 || rows[i] >= matrix.height) throw outOfRange(matrix, rows[i], matrix.height);
      counts[rows[i] + 1]++;
    }
  }
  return accumulate(counts);
}

/** A stable counting sort. `next` says where each key's words go, counting from `origin`, and is advanced. */
function sortedBy(words: Int32Array, keys: Int32Array, next: Float64Array, origin = 0): Int32Array {
  const sorted = new Int32Array(words.length);
  for (let i = 0; i < words.length; i++) sorted[next[keys[i]]++ - origin] = words[i];
  return sorted;
}
