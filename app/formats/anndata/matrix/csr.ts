/** Rows of a matrix in memory. Within a row the indices ascend and none repeats. */
export interface Csr {
  width: number;
  indptr: Float64Array;
  indices: Int32Array;
  data: Float32Array;
}

export function toDense({ width, indptr, indices, data }: Csr): Float32Array {
  const dense = new Float32Array((indptr.length - 1) * width);
  for (let row = 0; row + 1 < indptr.length; row++) {
    for (let i = indptr[row], end = indptr[row + 1]; i < end; i++) dense[row * width + indices[i]] = data[i];
  }
  return dense;
}

export function fromDense(dense: Float32Array, height: number, width: number): Csr {
  let count = 0;
  for (let i = 0; i < dense.length; i++) if (dense[i] !== 0) count++;
  const [indptr, indices, data] = [new Float64Array(height + 1), new Int32Array(count), new Float32Array(count)];
  for (let row = 0, next = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const value = dense[row * width + column];
      if (value === 0) continue;
      indices[next] = column;
      data[next++] = value;
    }
    indptr[row + 1] = next;
  }
  return { width, indptr, indices, data };
}

/** The rows of one or more parts, one under another. */
export function stack(parts: Csr[]): Csr {
  if (parts.length === 1) return parts[0];
  const height = parts.reduce((sum, part) => sum + part.indptr.length - 1, 0);
  const count = parts.reduce((sum, part) => sum + part.data.length, 0);
  const [indptr, indices, data] = [new Float64Array(height + 1), new Int32Array(count), new Float32Array(count)];
  let row = 0;
  for (const part of parts) {
    const offset = indptr[row];
    indices.set(part.indices, offset);
    data.set(part.data, offset);
    for (const end of part.indptr.subarray(1)) indptr[++row] = offset + end;
  }
  return { width: parts[0].width, indptr, indices, data };
}

/** Whether every row's indices ascend and lie in the matrix. */
export function isCanonical({ width, indptr, indices }: Csr): boolean {
  for (let row = 0; row + 1 < indptr.length; row++) {
    let last = -1;
    for (let i = indptr[row] | 0, end = indptr[row + 1] | 0; i < end; i++) {
      if (indices[i] <= last) return false;
      last = indices[i];
    }
    if (last >= width) return false;
  }
  return true;
}

/** Sorts each row, and sums repeated entries as SciPy does. Reuses the arrays. */
export function canonical({ width, indptr, indices, data }: Csr): Csr {
  const sums = new Float64Array(width);
  const seenIn = new Int32Array(width).fill(-1);
  let next = 0;
  for (let row = 0, i = 0; row + 1 < indptr.length; row++) {
    const first = next;
    for (const end = indptr[row + 1]; i < end; i++) {
      const column = indices[i];
      if (seenIn[column] !== row) {
        seenIn[column] = row;
        sums[column] = 0;
        indices[next++] = column;
      }
      sums[column] += data[i];
    }
    indices.subarray(first, next).sort();
    for (let j = first; j < next; j++) data[j] = sums[indices[j]];
    indptr[row + 1] = next;
  }
  const trim = next < data.length;
  return { width, indptr, indices: trim ? indices.slice(0, next) : indices, data: trim ? data.slice(0, next) : data };
}

/** The chosen columns, in the order given. Reuses the arrays. */
export function selectColumns(csr: Csr, columns: Int32Array): Csr {
  const placeOf = new Int32Array(csr.width).fill(-1);
  columns.forEach((column, place) => (placeOf[column] = place));
  const { indices, data, ...rest } = renumber(csr, placeOf, columns.length);
  return { ...rest, indices: indices.slice(), data: data.slice() };
}

/** Moves each column to its place among `width`, or drops it if that is -1. The result lies in the same arrays. */
export function renumber({ indptr, indices, data }: Csr, placeOf: Int32Array, width: number): Csr {
  const words = new Int32Array(data.buffer, data.byteOffset, data.length);
  let next = 0;
  for (let row = 1, i = 0; row < indptr.length; row++) {
    for (const end = indptr[row] | 0; i < end; i++) {
      // A dropped entry is written too, and then overwritten: that costs less than a branch.
      const place = placeOf[indices[i]];
      indices[next] = place;
      words[next] = words[i];
      next += ~place >>> 31;
    }
    indptr[row] = next;
  }
  const csr = { width, indptr, indices: indices.subarray(0, next), data: data.subarray(0, next) };
  if (!keepsOrder(placeOf)) sortRows(csr);
  return csr;
}

function keepsOrder(placeOf: Int32Array): boolean {
  for (let i = 0, last = -1; i < placeOf.length; i++) {
    if (placeOf[i] < 0) continue;
    if (placeOf[i] < last) return false;
    last = placeOf[i];
  }
  return true;
}

/** Marks each row's columns in a bitmap and reads them off, which is several times faster than comparing them. */
function sortRows({ width, indptr, indices, data }: Csr): void {
  const [values, marks] = [new Float32Array(width), new Int32Array((width + 31) >>> 5)];
  for (let row = 1; row < indptr.length; row++) {
    const [start, end] = [indptr[row - 1] | 0, indptr[row] | 0];
    for (let i = start; i < end; i++) {
      values[indices[i]] = data[i];
      marks[indices[i] >>> 5] |= 1 << indices[i];
    }
    for (let word = 0, i = start; i < end; marks[word++] = 0) {
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1, i++) {
        indices[i] = 32 * word + 31 - Math.clz32(bits & -bits);
        data[i] = values[indices[i]];
      }
    }
  }
}

/** Sets NaN and infinite values to 0, in place, and gives the columns that held any. */
export function zeroNonFinite({ indices, data }: Csr): number[] {
  const columns = new Set<number>();
  for (let i = 0; i < data.length; i++) {
    if (Number.isFinite(data[i])) continue;
    columns.add(indices[i]);
    data[i] = 0;
  }
  return [...columns];
}

/** Scales each row, in place, to sum to `total`. A row of zeros stays so. */
export function normalizeRows({ indptr, data }: Csr, total: number): void {
  for (let row = 0; row + 1 < indptr.length; row++) {
    const [start, end] = [indptr[row], indptr[row + 1]];
    let sum = 0;
    for (let i = start; i < end; i++) sum += data[i];
    if (sum !== 0) for (let i = start; i < end; i++) data[i] = (data[i] * total) / sum;
  }
}

export function log1p({ data }: Csr): void {
  for (let i = 0; i < data.length; i++) data[i] = Math.log1p(data[i]);
}
