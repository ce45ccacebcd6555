import { basename } from 'node:path';
import { type Column, findColumn, takeRows } from '../dataset/column.ts';
import { type Headers, HeaderText } from '../fasta/headers.ts';
import { InputError } from '../runtime/errors.ts';
import { defineTask } from '../runtime/task.ts';
import { counted, formatCount } from '../runtime/wording.ts';
import type { TableOptions } from '../table/options.ts';
import { readTable } from '../table/read.ts';
import type { Table } from '../table/table.ts';
import type { Annotations } from './annotations.ts';

/** P12345 of `sp|P12345|ALBU_HUMAN` and of `P12345|label=1`. */
function accession(name: string): string {
  return /^(?:(?:sp|tr|ref|gb|emb|dbj|lcl)\|)?([^|;]*)/.exec(name)?.[1] ?? name;
}

/** For each sequence the first row with its name, its whole header or its accession, or -1. */
function matchRows(headers: HeaderText, ids: string[]): Int32Array {
  const rowOf = new Map<string, number>();
  for (let row = ids.length - 1; row >= 0; row--) if (ids[row]) rowOf.set(ids[row].replace(/^>/, ''), row);
  return new Int32Array(headers.length).map((_, record) => {
    const name = headers.name(record);
    return rowOf.get(name) ?? rowOf.get(headers.whole(record).trim()) ?? rowOf.get(accession(name)) ?? -1;
  });
}

function refuseContradictions(table: Table, key: string, name: string): void {
  const cells = table.columns.map((column) => table.text(column.name));
  const firstRow = new Map<string, number>();
  table.text(key).forEach((id, row) => {
    const first = firstRow.get(id) ?? row;
    firstRow.set(id, first);
    if (!id || cells.every((column) => column[first] === column[row])) return;
    throw new InputError(
      `Lines ${formatCount(table.lines[first])} and ${formatCount(table.lines[row])} of ${name} give different values for "${id}".`,
      'Keep one row for each sequence.',
    );
  });
}

/** As takeRows, where -1 gives a missing value. */
function takeOrMissing(column: Column, rows: Int32Array): Column {
  const taken = takeRows(
    column,
    Uint32Array.from(rows, (row) => Math.max(0, row)),
  );
  rows.forEach((row, i) => {
    if (row >= 0) return;
    if (taken.type === 'category') taken.codes[i] = -1;
    else taken.values[i] = taken.type === 'text' ? '' : NaN;
  });
  return taken;
}

/** A table's columns, in the order of the sequences. Unless it is named, the key is the column that matches most. */
export const joinSideTable = defineTask(
  'sequences.sideTable',
  async (input: { path: string; headers: Headers; key?: string; options: TableOptions }, job): Promise<Annotations> => {
    const name = basename(input.path);
    const table = await readTable(input.path, input.options, job);
    const headers = new HeaderText(input.headers);
    let best = { key: '', rows: new Int32Array() as Int32Array, matched: 0 };
    for (const { name: key } of input.key ? [findColumn(table.columns, input.key, name)] : table.columns) {
      job.check();
      const rows = matchRows(headers, table.text(key));
      const matched = rows.reduce((count, row) => count + Number(row >= 0), 0);
      if (matched > best.matched) best = { key, rows, matched };
      if (matched === headers.length) break;
    }
    if (best.matched === 0) {
      throw new InputError(
        `${input.key ? `The column "${input.key}" of ${name} holds none of` : `No column of ${name} holds`} the sequences' names.`,
        `It needs ids such as "${headers.name(0).slice(0, 100)}".`,
      );
    }
    refuseContradictions(table, best.key, name);

    const warnings = table.warnings.map((warning) => `${name}: ${warning}`);
    for (const [row, reason] of [...table.malformed].slice(0, 1)) {
      const count = counted(table.malformed.size, 'row');
      warnings.push(`${count} of ${name} cannot be read, the first on line ${table.lines[row]}: ${reason}`);
    }
    if (best.matched < headers.length) {
      const count = counted(headers.length - best.matched, 'sequence');
      const example = headers.name(best.rows.indexOf(-1));
      warnings.push(`${name} has no row for ${count}, such as "${example}", so their values are missing.`);
    }
    const others = table.columns.filter((column) => column.name !== best.key);
    return {
      columns: new Map(others.map(({ name }) => [name, takeOrMissing(table.column(name), best.rows)])),
      warnings,
    };
  },
);
