// A table of labels and groups that is joined to the records of a source.
import { basename } from 'node:path';
import { type Column, type ColumnInfo, findColumn, takeRows } from '../../dataset/column.ts';
import { namesId, namesRowNumbers } from '../../dataset/columnNames.ts';
import type { SourceFile } from '../../dataset/dataset.ts';
import { FILE_COLUMN, fileColumn } from '../../dataset/several/fileColumn.ts';
import { InputError, UsageError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { counted, formatCount } from '../../runtime/wording.ts';
import type { SideTableOptions, TableOptions } from './options.ts';
import { readTable } from './read.ts';
import type { Table } from './table.ts';

/** What a row of descriptions or totals has in place of an id. */
const NO_RECORD = /^(|units?|type|description|(grand )?totals?:?|sum|mean|average|median|RESULT_\w+)$/i;

/** One way to name the records. */
export interface Key {
  /** The source's column that it is, if it is one. It is then matched with no other than the column of that name. */
  column?: string;
  /** A record's names, the best first. */
  namesOf(record: number): string[];
}

/** Among several files, a sample sheet's column `file` names each record by its file, with or without the endings. */
export function fileKeys(sources: SourceFile[]): Key[] {
  if (sources.length < 2) return [];
  const { codes } = fileColumn(sources);
  const names = sources.map(({ name }) => [name, name.replace(/\.[^./]+(\.(gz|zip))?$/i, '')]);
  return [{ column: FILE_COLUMN, namesOf: (record) => names[codes[record]] }];
}

export interface Join {
  path: string;
  options: TableOptions;
  /** The side table's column to join on, if the user chose it. */
  column?: string;
  noun: string;
  length: number;
  /** Of two keys that match as many records, the earlier is used. */
  keys: Key[];
}

export interface SideColumns {
  /** The side table's column that was joined on. */
  key: string;
  /** Its other columns, in the order of the records. */
  columns: Map<string, Column>;
  rowNames?: string;
  warnings: string[];
}

interface Match {
  key: string;
  /** For each record the first row that names it, or -1. */
  rows: Int32Array;
  matched: number;
}

/** pandas writes whole numbers as "12.0" once their column has a gap, and a name may keep FASTA's ">". */
function plain(name: string): string {
  return name.replace(/^>|(?<=^\d+)\.0$/, '');
}

function matchRows(table: Table, key: string, { namesOf }: Key, length: number): Match {
  const ids = table.text(key);
  const rowOf = new Map<string, number>();
  for (let row = ids.length - 1; row >= 0; row--) if (ids[row]) rowOf.set(plain(ids[row]), row);
  const rows = new Int32Array(length).map((_, record) => {
    const name = namesOf(record).find((one) => rowOf.has(plain(one)));
    return name === undefined ? -1 : (rowOf.get(plain(name)) ?? -1);
  });
  return { key, rows, matched: rows.reduce((count, row) => count + Number(row >= 0), 0) };
}

function bestAmong(columns: ColumnInfo[], table: Table, { keys, length }: Join, job: Job): Match | undefined {
  let best: Match | undefined;
  for (const key of keys) {
    for (const { name } of columns.filter((one) => !key.column || sameName(one.name, key.column))) {
      job.check();
      const match = matchRows(table, name, key, length);
      if (match.matched > (best?.matched ?? 0)) best = match;
      if (match.matched === length) return match;
    }
    if (best && key.column) return best;
  }
  return best;
}

function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.trim().toLowerCase();
}

function isRowNumbers(table: Table, { name, type }: ColumnInfo): boolean {
  return type === 'number' && (name === table.rowNames || name === 'X' || namesRowNumbers(name));
}

/** Row numbers match ids that are numbers by accident, so they are the key only if no other column could be. */
function bestMatch(table: Table, join: Join, job: Job): Match | undefined {
  const { column } = join;
  const among = (wanted: (info: ColumnInfo) => boolean) => bestAmong(table.columns.filter(wanted), table, join, job);
  if (column) return among(({ name }) => sameName(name, column));
  const proper = among((info) => !isRowNumbers(table, info));
  const numbered = among((info) => isRowNumbers(table, info));
  if (!proper || !numbered) return proper ?? numbered;
  const unique = new Set(table.text(proper.key)).size > table.length / 2;
  return namesId(proper.key) || (unique && 4 * proper.matched >= numbered.matched) ? proper : numbered;
}

function refuseContradictions(table: Table, { key, rows }: Match, name: string, noun: string): void {
  const cells = table.columns.flatMap((column) => (column.name === table.rowNames ? [] : [table.text(column.name)]));
  const used = new Set(rows);
  const firstRow = new Map<string, number>();
  table.text(key).forEach((id, row) => {
    const first = firstRow.get(plain(id)) ?? row;
    firstRow.set(plain(id), first);
    if (!used.has(first) || cells.every((column) => column[first] === column[row])) return;
    throw new InputError(
      `Lines ${formatCount(table.lines[first])} and ${formatCount(table.lines[row])} of ${name} give different values for "${id}".`,
      `Keep one row for each ${noun}.`,
    );
  });
}

export function checkSideOptions({ sideTable, sideColumn }: SideTableOptions): void {
  if (sideColumn && !sideTable) throw new UsageError('--side-column goes with --side-table.', 'Name the table too.');
}

/** Unless it is named, the column to join on is the one that matches most records. */
export async function joinSideTable(join: Join, job: Job): Promise<SideColumns> {
  const { path, column, noun, length, keys } = join;
  const name = basename(path);
  const whole = await readTable(path, join.options, job, (sheet) => bestMatch(sheet, join, job) !== undefined);
  if (whole.length === 0) throw new InputError(`${name} has a header and no rows.`, 'Check that it was saved whole.');
  if (column) findColumn(whole.columns, column, name);
  const match = bestMatch(whole, join, job);
  const nameOf = (record: number): string => (keys.find((key) => !key.column) ?? keys[0]).namesOf(record)[0] ?? '';
  if (!match) {
    throw new InputError(
      `${column ? `The column "${column}" of ${name} holds none of` : `No column of ${name} holds`} the ${noun}s' names.`,
      `It needs ids such as "${nameOf(0).slice(0, 100)}", or another key in --side-column.`,
    );
  }
  const { key, rows, matched } = match;
  refuseContradictions(whole, match, name, noun);
  // Other rows that name no record keep their say, so that a class has one code in all files that share the table.
  const used = new Set(rows);
  const notes = whole.text(key).flatMap((id, row) => (NO_RECORD.test(id) && !used.has(row) ? row : []));
  const table = whole.ignoring(new Set(notes));

  const warnings = table.warnings.map((warning) => `${name}: ${warning}`);
  for (const [row, reason] of [...table.malformed].slice(0, 1)) {
    const count = counted(table.malformed.size, 'row');
    warnings.push(`${count} of ${name} cannot be read, the first on line ${table.lines[row]}: ${reason}`);
  }
  if (!column && isRowNumbers(table, findColumn(table.columns, key, name))) {
    warnings.push(`${name} is joined on "${key}", which may be its row numbers. Choose its key with --side-column.`);
  }
  if (matched < length) {
    const count = counted(length - matched, noun);
    warnings.push(
      `${name} has no row for ${count}, such as "${nameOf(rows.indexOf(-1))}", so their values are missing.`,
    );
  }
  const others = table.columns.filter((other) => other.name !== key);
  const columns = new Map(others.map(({ name }) => [name, takeRows(table.column(name), rows)]));
  return { key, warnings, columns, rowNames: table.rowNames };
}
