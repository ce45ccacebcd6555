// A side table's columns among a dataset's own.
import { type Column, type ColumnInfo, rowRange, valueAt } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import { FILE_COLUMN } from '../../dataset/several/fileColumn.ts';
import type { Job } from '../../runtime/job.ts';
import type { SideTableOptions, TableOptions } from './options.ts';
import { checkSideOptions, fileKeys, joinSideTable, type Key } from './sideTable.ts';

export interface Side {
  columns: Map<string, Column>;
  /** For the dataset's description. */
  infos: ColumnInfo[];
  files: string[];
  facts: Record<string, string>;
  warnings: string[];
}

export const noSide: Side = { columns: new Map(), infos: [], files: [], facts: {}, warnings: [] };

type Host = Pick<Dataset, 'noun' | 'length' | 'sources' | 'columns' | 'column' | 'ids'>;

async function keysOf(host: Host, chosen: string | undefined, naming: string[], job: Job): Promise<Key[]> {
  const byColumn = async (name: string): Promise<Key> => {
    const column = await host.column(name, job);
    return { column: name, namesOf: (record) => [String(valueAt(column, record) ?? '')] };
  };
  const shared = host.columns.find(({ name }) => name.toLowerCase() === chosen?.toLowerCase());
  const ids = await host.ids(rowRange(0, host.length), job);
  const own = await Promise.all(naming.map(byColumn));
  const [files, isByFile] = [fileKeys(host.sources), chosen?.toLowerCase() === FILE_COLUMN];
  return [
    ...(isByFile ? files : []),
    ...(shared ? [await byColumn(shared.name)] : []),
    ...own,
    { namesOf: (record) => [ids[record]] },
    ...own.map(({ namesOf }) => ({ namesOf })),
    ...(isByFile ? [] : files),
  ];
}

/** `naming` lists the host's columns that name a record, the best first. A column that both have is numbered. */
export async function sideOf(
  host: Host,
  { sideTable: path, sideColumn: column }: SideTableOptions,
  { options, naming = [] }: { options: TableOptions; naming?: string[] },
  job: Job,
): Promise<Side> {
  checkSideOptions({ sideTable: path, sideColumn: column });
  if (!path) return noSide;
  const keys = await keysOf(host, column, naming, job);
  const joined = await joinSideTable({ path, options, column, keys, noun: host.noun, length: host.length }, job);
  const { warnings } = joined;
  const taken = new Set(host.columns.map(({ name }) => name.toLowerCase()));
  const columns = new Map<string, Column>();
  for (const [given, values] of joined.columns) {
    if (given === joined.rowNames) continue;
    let name = given;
    for (let copy = 1; taken.has(name.toLowerCase()) || (name !== given && joined.columns.has(name)); copy++)
      name = `${given}.${copy}`;
    if (name !== given) warnings.push(`The source has a column "${given}" too, so the side table's is "${name}".`);
    columns.set(name, values);
  }
  const infos = Array.from(columns, ([name, { type }]) => ({ name, type }));
  return { columns, infos, files: [path], facts: { sideColumn: joined.key }, warnings };
}
