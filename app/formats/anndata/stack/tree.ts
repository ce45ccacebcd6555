// Some cells of a stack as elements for the HDF5 writer. Matrices are read while they are written.
import { asCategories, type Column } from '../../../dataset/column.ts';
import { BLOCK_VALUES, rangesOf, takeRanges } from '../../hdf5/slices.ts';
import {
  arrayOf,
  arrayTypes,
  find,
  groupOf,
  type H5Array,
  type H5Group,
  type H5Node,
  type Numbers,
  type ValueType,
} from '../../hdf5/tree.ts';
import { arrayElement, categoricalElement, encoded, frameElement, offsetsArray, sparseElement } from '../elements.ts';
import { frameOf } from '../frame.ts';
import { matrixAt } from '../matrix/place.ts';
import { blocksOf, lowerBound } from '../matrix/rows.ts';
import { cuttingOf, joinCuttings, stackColumns, type StackedColumn, storedColumns } from './frames.ts';
import { denseRows, endToEnd, sparseRows, type Stacked } from './matrices.ts';
import { fileOf, rowsIn, type StackReader } from './reader.ts';

function lazyArray(type: ValueType, shape: number[], read: (start: number, end: number) => Numbers): H5Array {
  return { node: 'array', path: '', attributes: {}, type, shape, lend: (start, end, use) => use(read(start, end)) };
}

/** As CSR unless all its pieces are dense, and as float32 unless they can be copied as they are. None is CSC. */
export function matrixElement(reader: StackReader, matrix: Stacked, rows: Uint32Array, check: () => void): H5Node {
  if (matrix.pieces.some(({ layout }) => layout !== 'dense')) return csrElement(reader, matrix, rows, check);
  const read = (start: number, end: number) => denseRows(reader, matrix, rows.subarray(start, end));
  return arrayElement(copied(reader, matrix, rows) ?? lazyArray('float32', [rows.length, matrix.width], read));
}

function copied(reader: StackReader, { pieces, width }: Stacked, rows: Uint32Array): H5Array | undefined {
  if (pieces.some(({ columns }) => columns)) return undefined;
  const arrayAt = (root: H5Group, file: number): H5Array =>
    matrixAt(root, { held: 'source', keys: pieces[file].place.keys }).data;
  const [type, ...others] = new Set(pieces.map((_, file) => reader.read(file, (root) => arrayAt(root, file).type)));
  if (others.length > 0) return undefined;
  return lazyArray(type, [rows.length, width], (start, end) => {
    const some = rows.subarray(start, end);
    const take = (root: H5Group, file: number) =>
      takeRanges(arrayAt(root, file), rangesOf(rowsIn(reader.stack, file, some)));
    return endToEnd(reader.each(some, take) as Numbers[]);
  });
}

function csrElement(reader: StackReader, matrix: Stacked, rows: Uint32Array, check: () => void): H5Node {
  const { starts } = reader.stack;
  const meanStored = (row: number): number => {
    const file = fileOf(reader.stack, row);
    return matrix.pieces[file].stored / (starts[file + 1] - starts[file]);
  };
  function* blocks(some: Uint32Array) {
    for (const block of blocksOf(some, meanStored, BLOCK_VALUES)) {
      check();
      yield sparseRows(reader, matrix, block);
    }
  }
  // How many of a row's values are kept is known only from reading it.
  const indptr = new Float64Array(rows.length + 1);
  let done = 0;
  for (const block of blocks(rows)) {
    const offset = indptr[done];
    for (const end of block.indptr.subarray(1)) indptr[++done] = offset + end;
  }
  const entries = (name: 'data' | 'indices'): H5Array =>
    lazyArray(name === 'data' ? 'float32' : 'int32', [indptr[rows.length]], (start, end) => {
      const first = lowerBound(indptr, start + 1) - 1;
      const parts = Array.from(blocks(rows.subarray(first, lowerBound(indptr, end))), (block) => block[name]);
      return endToEnd(parts).subarray(start - indptr[first], end - indptr[first]);
    });
  const arrays = { data: entries('data'), indices: entries('indices'), indptr: offsetsArray(indptr) };
  return sparseElement('csr', [rows.length, matrix.width], arrays);
}

/** The frame at `keys` of every file, in memory, with the categories of all. `names` are those of the `rows`. */
export function stackedFrame(reader: StackReader, keys: string[], rows: Uint32Array, names: string[]): H5Group {
  const parts = reader.stack.origins.map(({ name }, file) =>
    reader.read(file, (root) => {
      const columns = storedColumns(frameOf(find(root, ...keys), keys.join('/')));
      const own = rowsIn(reader.stack, file, rows);
      return { name, columns, cutting: cuttingOf(root, keys, columns, own.length, own) };
    }),
  );
  const infos = stackColumns(parts);
  const cuttings = parts.map(({ columns, cutting }) => {
    const byName = new Map(columns.map(({ name }, i) => [name, cutting.columns[i]]));
    return { length: cutting.length, columns: infos.map(({ name }) => byName.get(name)) };
  });
  return frameFrom(names, infos, joinCuttings(infos, cuttings));
}

export function frameFrom(names: string[], infos: StackedColumn[], columns: Column[]): H5Group {
  const order = infos.map(({ name }) => name);
  const members = infos.map((info, i) => [info.name, () => columnElement(columns[i], info)] as const);
  return frameElement([['_index', arrayElement(arrayOf('string', names))], ...members], '_index', order);
}

function numbersAs(type: ValueType, values: Float64Array): H5Array {
  if (type === 'int64' || type === 'uint64')
    return arrayOf(
      type,
      new arrayTypes[type](values.length).map((_, i) => BigInt(values[i])),
    );
  return type === 'string' || type === 'float16'
    ? arrayOf('float64', values)
    : arrayOf(type, new arrayTypes[type](values));
}

function columnElement(column: Column, { storage }: StackedColumn): H5Node {
  const type = storage?.type ?? 'string';
  if (column.type === 'number') {
    // As in pandas, whole numbers with gaps become floats.
    return arrayElement(numbersAs(column.integer && column.values.includes(NaN) ? 'float64' : type, column.values));
  }
  if (column.type === 'text' && !column.values.includes('')) return arrayElement(arrayOf('string', column.values));
  const { codes, categories } = asCategories(column);
  if (type === 'bool') {
    const flags = (test: (code: number) => boolean) =>
      arrayElement(
        arrayOf(
          'bool',
          Uint8Array.from(codes, (code) => Number(test(code))),
        ),
      );
    const values = flags((code) => categories[code] === 'True');
    if (!codes.includes(-1)) return values;
    return groupOf(Object.entries({ values, mask: flags((code) => code < 0) }), encoded('nullable-boolean'));
  }
  const names = type === 'string' ? arrayOf(type, categories) : numbersAs(type, Float64Array.from(categories, Number));
  const ordered = arrayOf('bool', Uint8Array.of(Number(storage?.order !== undefined)), []);
  return categoricalElement(arrayOf('int32', codes), { ...names, attributes: { ordered } });
}
