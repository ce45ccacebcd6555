// The tables of several files as one. Their cells are joined as text and typed together, as those of one file are.
import { findColumn } from '../../dataset/column.ts';
import { namesId } from '../../dataset/columnNames.ts';
import { checkAgreement } from '../../dataset/several/disagreement.ts';
import { nameOfAll } from '../../dataset/several/names.ts';
import { listed } from '../../runtime/wording.ts';
import { tableFromColumns } from './columns/fromRows.ts';
import { provenMarks } from './columns/numbers.ts';
import type { TableOptions } from './options.ts';
import { MISSING } from './sides.ts';
import type { Table } from './table.ts';

export interface FileTable {
  name: string;
  table: Table;
  /** The column of structures or sequences. It is joined with the others' whatever its name. */
  records?: string;
}

function sameButForCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The name under which a table has the column `wanted`, if it has. */
export function columnLike({ columns }: Table, wanted: string | undefined): string | undefined {
  const names = columns.map(({ name }) => name);
  return names.find((name) => name === wanted) ?? names.find((name) => wanted && sameButForCase(name, wanted.trim()));
}

/** For each joined column, its name in each file that has it. "Label" joins "label", unless a file has both. */
function alignColumns(files: FileTable[], records: string | undefined): Map<string, (string | undefined)[]> {
  const joined = new Map<string, (string | undefined)[]>();
  files.forEach(({ table, records: own }, file) => {
    const names = table.columns.map(({ name }) => name);
    for (const name of names) {
      const variant = [...joined].find(
        ([known, its]) => sameButForCase(known, name) && !names.includes(known) && !its[file],
      );
      const key = name === own && records ? records : joined.has(name) ? name : (variant?.[0] ?? name);
      if (!joined.has(key)) joined.set(key, new Array<string | undefined>(files.length).fill(undefined));
      joined.get(key)?.fill(name, file, file + 1);
    }
  });
  return joined;
}

/** What a column holds, unless it is empty or could be anything, as "007" and ">10" could. */
function contentOf(table: Table, name: string): string | undefined {
  const cells = table.text(name);
  if (findColumn(table.columns, name, '').type !== 'number') {
    return cells.some((cell) => /\p{L}/u.test(cell) && !MISSING.test(cell)) ? 'words' : undefined;
  }
  if (cells.some((cell) => /\d/.test(cell))) return 'numbers';
  return cells.some((cell) => /^(true|false)$/i.test(cell)) ? 'true and false' : undefined;
}

/** Typed together, the values of one file would otherwise count as missing, or numbers would become words. */
function checkTypes(files: FileTable[], name: string, own: (string | undefined)[], options: TableOptions): void {
  const contents = files.map(({ table }, i) => own[i] && contentOf(table, own[i]));
  // Ids are used as they are written.
  if (namesId(name) && contents.includes('words')) return;
  checkAgreement(
    files,
    (_, i) => contents[i] && `has ${contents[i]} in the column "${own[i] ?? name}"`,
    'Write the column alike in both, or rename it in one.',
  );
  if (options.decimal) return;
  const marks = files.map(({ table }, i) =>
    own[i] && contents[i] === 'numbers' ? [...provenMarks(table.text(own[i]))] : [],
  );
  checkAgreement(
    files,
    (_, i) => (marks[i].length === 1 ? `writes "${name}" with a decimal ${marks[i][0]}` : undefined),
    'Save both with a decimal point.',
  );
}

function joinWarnings(files: FileTable[], columns: Map<string, (string | undefined)[]>, records?: string): string[] {
  const warnings = [];
  const other = files.find((file) => file.records && records && !sameButForCase(file.records, records));
  if (other) warnings.push(`The column "${other.records}" of ${other.name} is read as "${records}".`);
  const gaps = [...columns].filter(([name, own]) => name !== records && own.includes(undefined));
  if (gaps.length > 0) {
    const which = gaps.map(([name, own]) => `"${name}" (not in ${nameOfAll(files.filter((_, i) => !own[i]))})`);
    warnings.push(`Not every file has every column, and the values are missing there: ${listed(which, 5)}.`);
  }
  return warnings;
}

/** The rows of all the files in order, with columns joined by name. That of the records is then called `records`. */
export function joinTables(files: FileTable[], options: TableOptions, records?: string): Table {
  if (files.length === 1) return files[0].table;
  const columns = alignColumns(files, records);
  for (const [name, own] of columns) if (name !== records) checkTypes(files, name, own, options);

  const tables = files.map(({ table }) => table);
  const fileOfRow = files.flatMap(({ name, table }) => new Array<string>(table.length).fill(name));
  const lines = tables.flatMap((table) => table.lines);
  const malformed = new Map<number, string>();
  let first = 0;
  for (const { name, table } of files) {
    for (const [row, reason] of table.malformed) malformed.set(first + row, `in ${name}, ${reason}`);
    first += table.length;
  }
  const formats = [...new Set(tables.map(({ format }) => format))];
  const sheets = new Set(tables.flatMap(({ sheet }) => sheet ?? []));
  return tableFromColumns(
    {
      ...{ file: nameOfAll(files), names: [...columns.keys()], format: listed(formats), lines, malformed, options },
      placeOf: (row) => `line ${lines[row]} of ${fileOfRow[row]}`,
      sheet: sheets.size === 1 ? [...sheets][0] : undefined,
      rowNames: tables.find(({ rowNames }) => rowNames)?.rowNames,
      warnings: [...tables.flatMap(({ layoutWarnings }) => layoutWarnings), ...joinWarnings(files, columns, records)],
      usualDecimal: formats.every((format) => format === 'xlsx' || format === 'SDF') ? 'point' : undefined,
    },
    Array.from(columns.values(), (own) =>
      tables.flatMap((table, i) => (own[i] ? table.text(own[i]) : new Array<string>(table.length).fill(''))),
    ),
  );
}
