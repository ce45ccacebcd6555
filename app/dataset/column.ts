import { InputError } from '../runtime/errors.ts';
import { counted, listed } from '../runtime/wording.ts';

/** NaN is a missing value. */
export interface NumberColumn {
  type: 'number';
  values: Float64Array;
  /** Whole numbers by their nature, such as positions. Parquet stores them as int64. */
  integer?: boolean;
  /** Present if some values are only limits: -1 where the truth is below the value, 1 where it is above, else 0. */
  bounds?: Int8Array;
}

/** -1 is a missing value. */
export interface CategoryColumn {
  type: 'category';
  codes: Int32Array;
  categories: string[];
}

/** The empty string is a missing value. */
export interface TextColumn {
  type: 'text';
  values: string[];
}

/** One value for each record. */
export type Column = NumberColumn | CategoryColumn | TextColumn;

export interface ColumnInfo {
  name: string;
  type: Column['type'];
}

/** Null is a missing value. */
export type Value = number | string | null;

export function columnLength(column: Column): number {
  return (column.type === 'category' ? column.codes : column.values).length;
}

export function valueAt(column: Column, row: number): Value {
  if (column.type === 'category') return column.categories[column.codes[row]] ?? null;
  const value = column.values[row];
  return value === '' || Number.isNaN(value) ? null : value;
}

export function columnValues(column: Column): Value[] {
  return Array.from({ length: columnLength(column) }, (_, row) => valueAt(column, row));
}

/** A row that the column does not have, such as -1, gives a missing value. */
export function takeRows<C extends Column>(column: C, rows: Uint32Array | Int32Array): C;
export function takeRows(column: Column, rows: Uint32Array | Int32Array): Column {
  switch (column.type) {
    case 'number': {
      const { values, bounds } = column;
      return {
        ...column,
        values: new Float64Array(rows.length).map((_, i) => values[rows[i]] ?? NaN),
        ...(bounds && { bounds: new Int8Array(rows.length).map((_, i) => bounds[rows[i]] ?? 0) }),
      };
    }
    case 'category':
      return { ...column, codes: new Int32Array(rows.length).map((_, i) => column.codes[rows[i]] ?? -1) };
    case 'text':
      return { type: 'text', values: Array.from(rows, (row) => column.values[row] ?? '') };
  }
}

/** A column's distinct values as categories, in an order that does not depend on the machine's locale. */
export function asCategories(column: Column): CategoryColumn {
  if (column.type === 'category') return column;
  const { values } = column;
  const codes = new Int32Array(values.length);
  const seen = new Map<number | string, number>();
  for (let row = 0; row < codes.length; row++) {
    const value = values[row];
    if (row > 0 && value === values[row - 1]) codes[row] = codes[row - 1];
    else codes[row] = seen.get(value) ?? seen.set(value, seen.size).size - 1;
  }
  const distinct = [...seen.keys()].filter((value) => value !== '' && !Number.isNaN(value));
  distinct.sort((a, b) => (a < b ? -1 : 1));
  const ranks = new Int32Array(seen.size).fill(-1);
  distinct.forEach((value, rank) => (ranks[seen.get(value) as number] = rank));
  for (let row = 0; row < codes.length; row++) codes[row] = ranks[codes[row]];
  return { type: 'category', codes, categories: distinct.map(String) };
}

/** The column that the user means by `name`: the one so named or, failing that, the only one in another case. */
export function findColumn<T extends { name: string }>(columns: readonly T[], name: string, file: string): T {
  const exact = columns.find((column) => column.name === name);
  if (exact) return exact;
  const loose = columns.filter((column) => column.name.toLowerCase() === name.trim().toLowerCase());
  if (loose.length === 1) return loose[0];
  const names = columns.map((column) => column.name);
  throw new InputError(
    `${file} has no column "${name}".`,
    names.length > 0 ? `Its columns are ${listed(names, 20)}.` : 'It has no columns at all.',
  );
}

/** The columns whose names match, in the order of the patterns. Case and punctuation are ignored. */
export function matchColumns(columns: ColumnInfo[], patterns: RegExp[]): ColumnInfo[] {
  const plain = (name: string) => name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return [...new Set(patterns.flatMap((pattern) => columns.filter(({ name }) => pattern.test(plain(name)))))];
}

/** The rows `start` to `end - 1`. */
export function rowRange(start: number, end: number): Uint32Array {
  const rows = new Uint32Array(end - start);
  for (let i = 0; i < rows.length; i++) rows[i] = start + i;
  return rows;
}

export function checkedRows(indices: ArrayLike<number>, length: number): Uint32Array {
  return Uint32Array.from(indices, (index) => {
    if (Number.isInteger(index) && index >= 0 && index < length) return index;
    throw new RangeError(`There is no record ${index}: the source has ${counted(length, 'record')}.`);
  });
}
