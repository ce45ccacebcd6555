import { asCategories, type Column, type Value } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import { replaceAtomically } from '../../runtime/files/atomic.ts';
import { counted } from '../../runtime/wording.ts';
import {
  arrayOf,
  arrayTypes,
  groupOf,
  type H5Array,
  type H5Node,
  type Numbers,
  type NumberType,
} from '../hdf5/tree.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import {
  arrayElement,
  categoricalElement,
  dictElement,
  encoded,
  frameElement,
  offsetsArray,
  sparseElement,
} from './elements.ts';

/** Row-major or, with `indices` and `indptr`, CSR. The file keeps the type of `data`. */
export type AnnDataMatrix = { shape: [rows: number, columns: number]; data: Numbers } & (
  { indices?: undefined; indptr?: undefined } | { indices: ArrayLike<number>; indptr: ArrayLike<number> }
);

/** Null is a missing value. Strings in a plain array become categories, as they do in anndata. */
export type AnnDataColumn = Column | Numbers | readonly (Value | boolean)[];

/** The parts of an AnnData. Names that are not given are the numbers from 0. */
export interface AnnData {
  X?: AnnDataMatrix;
  obsNames?: string[];
  varNames?: string[];
  obs?: Record<string, AnnDataColumn>;
  var?: Record<string, AnnDataColumn>;
  obsm?: Record<string, AnnDataMatrix>;
  layers?: Record<string, AnnDataMatrix>;
}

/** Writes arrays in memory as an h5ad file, which appears only when it is whole. */
export async function writeH5ad(path: string, content: AnnData): Promise<void> {
  const numbered = (length = 0) => Array.from({ length }, (_, i) => String(i));
  const { X, obsNames = numbered(X?.shape[0]), varNames = numbered(X?.shape[1]) } = content;
  const matrices = (slot: 'obsm' | 'layers', width?: number) =>
    dictElement(
      Object.entries(content[slot] ?? {}).map(([name, matrix]) => [
        memberName(name, slot),
        matrixElement(matrix, `${slot}.${name}`, obsNames.length, width),
      ]),
    );
  const members = Object.entries({
    ...(X && { X: matrixElement(X, 'X', obsNames.length, varNames.length) }),
    obs: frameOfColumns(obsNames, content.obs ?? {}, 'obs'),
    var: frameOfColumns(varNames, content.var ?? {}, 'var'),
    obsm: matrices('obsm'),
    layers: matrices('layers', varNames.length),
  });
  await replaceAtomically(path, async (temporary) => writeHdf5(temporary, groupOf(members, encoded('anndata'))));
}

function memberName(name: string, slot: string): string {
  if (!/^(|\.|_index)$|[/\0]/.test(name)) return name;
  throw new InputError(`h5ad cannot hold the name "${name}" in ${slot}.`, 'Rename it, without a slash.');
}

function typedArray(values: Numbers, shape?: number[]): H5Array {
  const types = Object.keys(arrayTypes).filter((type) => type !== 'bool') as NumberType[];
  const type = types.find((candidate) => values instanceof arrayTypes[candidate]);
  if (!type) throw new InputError('The values of a matrix must be in a typed array.', 'Use Float32Array.from(values).');
  return arrayOf(type, values, shape);
}

function matrixElement(matrix: AnnDataMatrix, name: string, rows: number, columns = matrix.shape[1]): H5Node {
  const { shape, data, indices, indptr } = matrix;
  if (shape[0] !== rows || shape[1] !== columns) {
    throw new InputError(`${name} is ${shape.join(' × ')}, and the names call for ${rows} × ${columns}.`);
  }
  if (!indices) {
    if (data.length === rows * columns) return arrayElement(typedArray(data, shape));
    throw new InputError(`${name} has ${counted(data.length, 'value')} for a shape of ${rows} × ${columns}.`);
  }
  const [places, offsets] = [Int32Array.from(indices), Array.from(indptr)];
  const spans = offsets.length === rows + 1 && offsets[0] === 0 && offsets[rows] === data.length;
  const ordered = offsets.every((offset, row) => row === 0 || offset >= offsets[row - 1]);
  if (!spans || !ordered || places.length !== data.length || places.some((place) => place < 0 || place >= columns)) {
    throw new InputError(`The indices and indptr of ${name} do not describe a CSR matrix of ${rows} × ${columns}.`);
  }
  return sparseElement('csr', shape, {
    data: typedArray(data),
    indices: typedArray(places),
    indptr: offsetsArray(offsets),
  });
}

function frameOfColumns(names: string[], columns: Record<string, AnnDataColumn>, slot: string): H5Node {
  const members = Object.entries(columns).map(([name, column]) => {
    const { length } = 'codes' in column ? column.codes : 'type' in column ? column.values : column;
    if (length !== names.length) {
      throw new InputError(`${slot}.${name} has ${counted(length, 'value')} for ${counted(names.length, 'row')}.`);
    }
    return [memberName(name, slot), columnElement(column)] as const;
  });
  return frameElement([['_index', arrayElement(arrayOf('string', names))], ...members], '_index', Object.keys(columns));
}

function columnElement(column: AnnDataColumn): H5Node {
  if (ArrayBuffer.isView(column)) return arrayElement(typedArray(column));
  if ('type' in column) {
    if (column.type === 'category')
      return categoricalElement(typedArray(column.codes), arrayOf('string', column.categories));
    return arrayElement(column.type === 'text' ? arrayOf('string', column.values) : typedArray(column.values));
  }
  if (column.every((value) => typeof value === 'boolean'))
    return arrayElement(arrayOf('bool', Uint8Array.from(column, Number)));
  if (column.every((value) => value === null || typeof value === 'number')) {
    return columnElement(Float64Array.from(column, (value) => value ?? NaN));
  }
  return columnElement(asCategories({ type: 'text', values: column.map((value) => String(value ?? '')) }));
}
