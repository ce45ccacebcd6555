// Data frames of several files, one under another, with their columns joined by name.
import type { CategoryColumn, Column, ColumnInfo } from '../../../dataset/column.ts';
import { joinColumns, joinInfos } from '../../../dataset/several/columns.ts';
import { find, type H5Group } from '../../hdf5/tree.ts';
import { type Frame, indexOf, seriesIn, type Storage, textsOf } from '../frame.ts';
import { rowsIn, type Stack, type StackReader } from './reader.ts';

/** `storage` is that of the column in all files. A stack of one file has no need of it. */
export type StackedColumn = ColumnInfo & { storage?: Storage };

export function storedColumns(frame: Frame): StackedColumn[] {
  return frame.columns.map((info) => ({ ...info, storage: frame.column(info.name).storage() }));
}

/** What can hold the values of both. */
export function commonStorage(a: Storage, b: Storage): Storage {
  const every = (pattern: RegExp): boolean => pattern.test(a.type) && pattern.test(b.type);
  const wider = every(/int/) ? 'int64' : every(/int|float/) ? 'float64' : 'string';
  return { type: a.type === b.type ? a.type : wider, order: a.order === b.order ? a.order : undefined };
}

/** The columns of any file. Throws if one holds numbers here and words there. */
export function stackColumns(files: { name: string; columns: StackedColumn[] }[]): StackedColumn[] {
  const storages = new Map<string, Storage>();
  for (const { name, storage } of files.flatMap(({ columns }) => columns)) {
    if (storage) storages.set(name, commonStorage(storages.get(name) ?? storage, storage));
  }
  return joinInfos(files).map((info) => ({ ...info, storage: storages.get(info.name) }));
}

/** Some rows of one file's frame. A column that the file lacks is undefined. */
export interface Cutting {
  length: number;
  columns: (Column | undefined)[];
}

/** `rows` are the file's own, and all of them if they are not given. */
export function cuttingOf(
  root: H5Group,
  keys: string[],
  infos: ColumnInfo[],
  length: number,
  rows?: Uint32Array,
): Cutting {
  const frame = find(root, ...keys);
  const series = seriesIn(frame);
  return { length, columns: infos.map(({ name }) => series(name)?.read(rows)) };
}

export function joinCuttings(infos: StackedColumn[], cuttings: Cutting[]): Column[] {
  return infos.map(({ type, storage }, i) => {
    if (!storage) return cuttings[0].columns[i] as Column;
    const parts = cuttings.map(({ length, columns }) => ({ length, column: columns[i] }));
    const column = joinColumns(type, parts);
    // Whichever files a shard draws on, its Parquet file must give the column one type.
    if (column.type === 'number') return { ...column, integer: storage.type.includes('int') };
    return column.type === 'category' ? inOrder(column, storage) : column;
  });
}

/** As `anndata.concat` orders categories: as they are if every file has them in one stated order, and else as natsort does. */
export function inOrder(column: CategoryColumn, { type, order }: Storage): CategoryColumn {
  if (order !== undefined) return column;
  const keys = column.categories.map((name) =>
    /int|float/.test(type) ? [Number(name)] : name.split(/(\d+)/).map((part, i) => (i % 2 ? Number(part) : part)),
  );
  const sorted = [...keys.keys()].sort((a, b) => {
    const at = keys[a].findIndex((part, i) => part !== keys[b][i]);
    if (at < 0) return keys[a].length - keys[b].length || (column.categories[a] < column.categories[b] ? -1 : 1);
    return keys[a][at] < keys[b][at] ? -1 : 1;
  });
  const ranks = new Int32Array(sorted.length);
  sorted.forEach((code, rank) => (ranks[code] = rank));
  const codes = column.codes.map((code) => (code < 0 ? -1 : ranks[code]));
  return { type: 'category', codes, categories: sorted.map((code) => column.categories[code]) };
}

/** Some rows of one file's obs. */
export interface ObsRows extends Cutting {
  names: string[];
}

/** `rows` are the file's own. */
export function obsIn(stack: Stack, root: H5Group, file: number, infos: ColumnInfo[], rows: Uint32Array): ObsRows {
  const own = textsOf(indexOf(find(root, 'obs'), 'obs').read(rows));
  const names = stack.suffixed ? own.map((name) => `${name}-${stack.origins[file].name}`) : own;
  return { names, ...cuttingOf(root, ['obs'], infos, rows.length, rows) };
}

/** The categories are those of the files that were read. */
export function joinObs(infos: StackedColumn[], parts: ObsRows[]): { names: string[]; columns: Column[] } {
  return { names: parts.flatMap(({ names }) => names), columns: joinCuttings(infos, parts) };
}

/** The names and some columns of the ascending `rows`. */
export function obsRows(reader: StackReader, infos: StackedColumn[], rows: Uint32Array): ReturnType<typeof joinObs> {
  const { stack } = reader;
  return joinObs(
    infos,
    reader.each(rows, (root, file) => obsIn(stack, root, file, infos, rowsIn(stack, file, rows))),
  );
}
