import type { Column, ColumnInfo } from '../../dataset/column.ts';
import { asNumbers, readNumbers, selectRows } from '../hdf5/slices.ts';
import {
  arrayIn,
  find,
  type H5Array,
  type H5Node,
  Malformed,
  once,
  read,
  textAttribute,
  textsAttribute,
  type ValueType,
} from '../hdf5/tree.ts';
import { encodingOf } from './elements.ts';

/** How a column is stored. */
export interface Storage {
  /** Of its values or, if it has categories, of those. */
  type: ValueType;
  /** Stands for its categories, if their order means something. */
  order?: string;
}

/** One column of a data frame. */
export interface Series {
  type: Column['type'];
  length: number;
  /** The given rows, which ascend, or all of them. */
  read(rows?: Uint32Array): Column;
  storage(): Storage;
}

export interface Frame {
  length: number;
  columns: ColumnInfo[];
  /** The columns of a kind that is not read, such as nested arrays. */
  skipped: string[];
  column(name: string): Series;
  names(rows?: Uint32Array): string[];
}

/** As pandas prints them. */
const BOOLEANS = ['False', 'True'];

export function frameOf(node: H5Node | undefined, path: string): Frame {
  if (!node || encodingOf(node) !== 'dataframe') throw new Malformed(`${path} is not a data frame`);
  const index = indexOf(node, path);
  const series = new Map<string, Series>();
  const skipped = [];
  for (const name of textsAttribute(node, 'column-order')) {
    const member = memberOf(node, name);
    if (!member) throw new Malformed(`${path} lists a column "${name}" that it does not hold`);
    const found = seriesOf(member);
    if (found && found.length !== index.length) {
      throw new Malformed(`${path}/${name} has ${found.length} values for ${index.length} rows`);
    }
    if (found) series.set(name, found);
    else skipped.push(name);
  }
  return {
    length: index.length,
    columns: Array.from(series, ([name, { type }]) => ({ name, type })),
    skipped,
    column: (name) => series.get(name) as Series,
    names: (rows) => textsOf(index.read(rows)),
  };
}

export function indexOf(frame: H5Node | undefined, path: string): Series {
  const index = frame && seriesOf(find(frame, textAttribute(frame, '_index') ?? '_index'));
  if (!index) throw new Malformed(`${path} has no index`);
  return index;
}

/** Finds columns of a frame that is known to be sound, without opening the others. */
export function seriesIn(frame: H5Node | undefined): (name: string) => Series | undefined {
  const listed = new Set(frame && textsAttribute(frame, 'column-order'));
  return (name) => (listed.has(name) ? seriesOf(memberOf(frame, name)) : undefined);
}

/** A slash in a column's name made earlier releases of anndata nest it in groups. */
function memberOf(frame: H5Node | undefined, name: string): H5Node | undefined {
  return find(frame, ...name.split('/').filter(Boolean));
}

export function textsOf(column: Column): string[] {
  if (column.type === 'category') return Array.from(column.codes, (code) => column.categories[code] ?? '');
  return column.type === 'text' ? column.values : Array.from(column.values, String);
}

function seriesOf(node: H5Node | undefined): Series | undefined {
  if (node?.node === 'array') return node.shape.length === 1 ? plainSeries(node) : undefined;
  if (node?.node !== 'group') return undefined;
  const encoding = encodingOf(node);
  if (encoding === 'categorical') return categoricalSeries(node);
  return encoding?.startsWith('nullable-') ? plainSeries(arrayIn(node, 'values'), arrayIn(node, 'mask')) : undefined;
}

function chosen(array: H5Array, rows?: Uint32Array): H5Array {
  return rows ? selectRows(array, rows) : array;
}

function readCodes(array: H5Array): Int32Array {
  return array.lend(0, array.shape[0], (values) => new Int32Array(asNumbers(values, array)));
}

function plainSeries(values: H5Array, mask?: H5Array): Series {
  const type = values.type === 'string' ? 'text' : values.type === 'bool' ? 'category' : 'number';
  if (values.shape.length !== 1 || (mask && String(mask.shape) !== String(values.shape))) {
    throw new Malformed(`${values.path} and its mask differ in shape`);
  }
  const integer = values.type.includes('int');
  function readColumn(rows?: Uint32Array): Column {
    const array = chosen(values, rows);
    const missing = mask && readCodes(chosen(mask, rows));
    const masked = <T extends { [row: number]: V }, V>(list: T, absent: V): T => {
      missing?.forEach((flag, row) => flag && ((list as { [row: number]: V })[row] = absent));
      return list;
    };
    if (type === 'text') return { type, values: masked(read(array) as string[], '') };
    if (type === 'number') return { type, values: masked(readNumbers(array), NaN), integer };
    return { type, codes: masked(readCodes(array), -1), categories: BOOLEANS };
  }
  return { type, length: values.shape[0], read: readColumn, storage: () => ({ type: values.type }) };
}

function categoricalSeries(group: H5Node): Series {
  const array = arrayIn(group, 'codes');
  if (array.shape.length !== 1) throw new Malformed(`${array.path} is not a list`);
  const names = once(() => {
    const series = seriesOf(find(group, 'categories'));
    if (!series) throw new Malformed(`the categories of ${group.path} are missing`);
    return series;
  });
  const readCategories = once(() => textsOf(names().read()));
  function storage(): Storage {
    const { ordered } = group.attributes;
    const order =
      ordered && ordered.type !== 'string' && readNumbers(ordered)[0] ? JSON.stringify(readCategories()) : undefined;
    return { type: names().storage().type, order };
  }
  function readColumn(rows?: Uint32Array): Column {
    const categories = readCategories();
    const { length } = categories;
    const codes = readCodes(chosen(array, rows));
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] >= -1 && codes[row] < length) continue;
      throw new Malformed(`${group.path} has the code ${codes[row]} and only ${length} categories`);
    }
    return { type: 'category', codes, categories };
  }
  return { type: 'category', length: array.shape[0], read: readColumn, storage };
}
