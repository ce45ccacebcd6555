import { basename } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { findColumn } from '../../dataset/column.ts';
import type { Probe } from '../../dataset/kind.ts';
import type { SourceOptions } from '../../recipe.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { listed } from '../../runtime/wording.ts';
import { peekTable, readTable } from '../../table/read.ts';
import type { Table } from '../../table/table.ts';
import { catalogueEntry, structureColumns } from './columns.ts';
import { type MoleculeFile, someStructures } from './file.ts';

const ROWS_AT_ONCE = 4096;

export async function isMoleculeTable(probe: Probe, source: SourceOptions): Promise<boolean> {
  const table = await peekTable(probe, source);
  return table !== undefined && (source.smilesColumn !== undefined || structureColumns(table).length > 0);
}

function chooseStructures(table: Table, name: string, chosen?: string): { column: string; warnings: string[] } {
  const given = chosen ?? catalogueEntry(table, name)?.smilesColumn;
  if (given) return { column: findColumn(table.columns, given, name).name, warnings: [] };
  const [column, ...others] = structureColumns(table);
  if (!column) {
    throw new InputError(
      `No column of ${name} looks like SMILES.`,
      `Name one of ${listed(table.columns.map((info) => info.name))} with --smiles-column.`,
    );
  }
  const warning = `The structures are read from "${column}". To use ${listed(others.map((other) => `"${other}"`))} instead, give --smiles-column.`;
  return { column, warnings: others.length > 0 ? [warning] : [] };
}

export async function openMoleculeTable(source: SourceOptions, job: Job): Promise<MoleculeFile> {
  const name = basename(source.path);
  const table = await readTable(source.path, source, job);
  if (table.length === 0) throw new InputError(`${name} has a header and no rows.`, 'Check that it was saved whole.');
  const { column, warnings } = chooseStructures(table, name, source.smilesColumn);
  const all = { smiles: table.text(column), faults: table.malformed };
  const tabbed = table.format === 'TSV';
  return {
    table,
    smilesColumn: column,
    warnings,
    structures: async (_job, rows) => (rows ? someStructures(all, rows) : all),
    extension: tabbed ? '.tsv' : '.csv',
    write: (rows) => writeRows(table, rows, tabbed ? '\t' : ','),
  };
}

/** What a spreadsheet would run as a formula is marked as text. A negative number is no formula. */
function inert(cell: string): string {
  return /^[=+\-@\t\r]/.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell;
}

/** Cells stay as they were written, except that numbers are spelled with a decimal point. */
function* writeRows(table: Table, rows: Uint32Array, delimiter: string): Generator<string> {
  const cells = table.columns.map(({ name }) => {
    const text = table.text(name);
    const column = table.column(name);
    return (row: number): string => {
      const respelled =
        column.type === 'number' &&
        /\d/.test(text[row]) &&
        Number.isFinite(column.values[row]) &&
        Number(text[row]) !== column.values[row];
      return respelled ? String(column.values[row]) : inert(text[row]);
    };
  });
  yield stringify([table.columns.map(({ name }) => inert(name))], { delimiter });
  for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
    const some = Array.from(rows.subarray(start, start + ROWS_AT_ONCE), (row) => cells.map((cell) => cell(row)));
    yield stringify(some, { delimiter });
  }
}
