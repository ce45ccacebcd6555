import { rowRange } from '../../../dataset/column.ts';
import { readNumbers } from '../../hdf5/slices.ts';
import { arrayIn, type H5Array, type H5Node, Malformed } from '../../hdf5/tree.ts';
import { encodingOf } from '../elements.ts';
import { type Frame, frameOf } from '../frame.ts';

interface Shaped {
  path: string;
  height: number;
  width: number;
  data: H5Array;
}

export interface DenseMatrix extends Shaped {
  layout: 'dense';
  /** For the numbers of a data frame: the columns that they come from, and those that hold none. */
  frame?: { names: string[]; others: string[] };
}

/** A line is a row in CSR and a column in CSC. Line `i` is `indptr[i]:indptr[i + 1]` of `indices` and `data`. */
export interface SparseMatrix extends Shaped {
  layout: 'csr' | 'csc';
  indices: H5Array;
  indptr: H5Array;
}

export type Matrix = DenseMatrix | SparseMatrix;

/** Undefined if the element is not a matrix of numbers. A vector is a matrix of one column. */
export function matrixOf(node: H5Node | undefined): Matrix | undefined {
  if (node?.node === 'array') {
    const [height, width = 1] = node.shape;
    const usable = node.type !== 'string' && [1, 2].includes(node.shape.length);
    return usable ? { layout: 'dense', path: node.path, height, width, data: node } : undefined;
  }
  if (node?.node !== 'group') return undefined;
  const encoding = encodingOf(node);
  if (encoding === 'dataframe') return frameMatrix(frameOf(node, node.path), node.path);
  if (encoding !== 'csr_matrix' && encoding !== 'csc_matrix') return undefined;

  const { path, attributes } = node;
  const shape = attributes.shape ? readNumbers(attributes.shape) : [];
  if (shape.length !== 2 || !shape.every((length) => length >= 0 && length < 2 ** 31)) {
    throw new Malformed(`${path} does not state a possible shape`);
  }
  const [height, width] = shape;
  const [data, indices, indptr] = ['data', 'indices', 'indptr'].map((name) => arrayIn(node, name));
  const layout = encoding === 'csr_matrix' ? 'csr' : 'csc';
  const lines = layout === 'csr' ? height : width;
  if (
    String(indptr.shape) !== String(lines + 1) ||
    data.shape.length !== 1 ||
    String(data.shape) !== String(indices.shape)
  ) {
    throw new Malformed(`the arrays of ${path} do not fit its shape`);
  }
  return { layout, path, height, width, data, indices, indptr };
}

function frameMatrix(frame: Frame, path: string): DenseMatrix | undefined {
  const names = frame.columns.filter(({ type }) => type === 'number').map(({ name }) => name);
  if (names.length === 0) return undefined;
  const others = [...frame.columns.filter(({ type }) => type !== 'number').map(({ name }) => name), ...frame.skipped];
  const [height, width] = [frame.length, names.length];
  const lend: H5Array['lend'] = (start, end, use) => {
    const values = new Float64Array((end - start) * width);
    names.forEach((name, offset) => {
      const column = frame.column(name).read(rowRange(start, end));
      if (column.type === 'number') column.values.forEach((value, row) => (values[row * width + offset] = value));
    });
    return use(values);
  };
  const data: H5Array = { node: 'array', path, attributes: {}, type: 'float64', shape: [height, width], lend };
  return { layout: 'dense', path, height, width, data, frame: { names, others } };
}

export function checkOffsets(offsets: Float64Array, { path, data }: SparseMatrix): Float64Array {
  for (let i = 0, last = 0; i < offsets.length; last = offsets[i++]) {
    if (offsets[i] >= last && offsets[i] <= data.shape[0]) continue;
    throw new Malformed(`${path}/indptr is out of order, or points past the values`);
  }
  return offsets;
}

/** Where lines `first` to `end - 1` start, and where the last one ends. */
export function readOffsets(matrix: SparseMatrix, first = 0, end = matrix.indptr.shape[0] - 1): Float64Array {
  return checkOffsets(readNumbers(matrix.indptr, first, end + 1), matrix);
}

export function outOfRange({ path }: Matrix, index: number, limit: number): Malformed {
  return new Malformed(`${path}/indices holds ${index}, where the matrix ends at ${limit - 1}`);
}
