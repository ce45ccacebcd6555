import { InputError } from '../../../runtime/errors.ts';
import { counted } from '../../../runtime/wording.ts';
import { resemblesRecord, resemblesSmiles } from '../resemblance.ts';
import { filledWidth, type Row } from './rows.ts';

const LOOK_AHEAD = 50;

export interface Headed {
  names: string[];
  /** Whether the names come from the file. */
  named: boolean;
  /** The first column, if the header has no name for it. */
  rowNames?: string;
  body: Row[];
  warnings: string[];
}

function filled({ cells }: Row): number {
  return cells.filter((cell) => cell !== '').length;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}

/** Distinct, non-empty names: "column3" for a missing one, "pIC50.1" for a repeated one. */
function distinctNames(cells: string[]): string[] {
  const taken = new Set<string>();
  return cells.map((cell, i) => {
    const base = cell.replace(/\s+/g, ' ') || `column${i + 1}`;
    let name = base;
    for (let copy = 1; taken.has(name) || (name !== base && cells.includes(name)); copy++) name = `${base}.${copy}`;
    taken.add(name);
    return name;
  });
}

/** The first row that holds a structure or sequence where most rows after it do too. */
function firstRecord(rows: Row[]): number {
  const start = rows.slice(0, 2 * LOOK_AHEAD);
  return start.findIndex(({ cells }, i) =>
    cells.some((cell, column) => {
      if (!resemblesRecord(cell)) return false;
      const below = start.slice(i, i + LOOK_AHEAD);
      return below.filter((row) => resemblesRecord(row.cells[column] ?? '')).length > below.length / 2;
    }),
  );
}

/** The row that names the columns, or -1. Titles and comments above it are narrower than the table. */
function findHeader(rows: Row[]): number {
  const record = firstRecord(rows);
  const candidates = rows.slice(0, record < 0 ? LOOK_AHEAD : record);
  const sample = rows.slice(Math.max(0, record), Math.max(0, record) + LOOK_AHEAD);
  const needed = median(sample.map(filled));
  const isComment = (row: Row, i: number): boolean => /^#./.test(row.cells[0]) && i < candidates.length - 1;
  // R and pandas leave the column of row names unnamed, hence the one name that may be missing.
  for (const least of [needed, Math.max(2, needed - 1), Math.ceil(needed / 2)]) {
    const found = candidates.findIndex((row, i) => filled(row) >= least && !isComment(row, i));
    if (found < 0) continue;
    const unnamedFirst = candidates.findIndex((row) => row.cells[0] === '' && filled(row) >= needed - 1);
    return unnamedFirst >= 0 ? Math.min(unnamedFirst, found) : found;
  }
  return record < 0 ? 0 : -1;
}

/** BindingDB's older headers name the columns of one protein chain, and a row repeats them for each that it has. */
function furtherChains(header: string[], body: Row[]): string[] {
  const count = header.findIndex((cell) => cell.startsWith('Number of Protein Chains in Target'));
  const chain = count < 0 ? [] : header.slice(count + 1);
  if (chain.length === 0) return [];
  const announced = (row: Row): number => count + 1 + chain.length * (Number(row.cells[count]) || 0);
  const width = body.reduce((most, row) => Math.max(most, Math.min(filledWidth(row), announced(row))), header.length);
  const names = Array.from(
    { length: width - header.length },
    (_, i) => `${chain[i % chain.length]} ${2 + Math.floor(i / chain.length)}`,
  );
  for (const { cells } of body) if (cells.length >= header.length) while (cells.length < width) cells.push('');
  return names;
}

/** Divides rows into header and body. `headerLine` overrides the search: a line from 1, or 0 for none. */
export function findColumns(rows: Row[], name: string, headerLine?: number): Headed {
  const header = headerLine === undefined ? findHeader(rows) : rows.findIndex(({ line }) => line === headerLine);
  if (headerLine && header < 0) {
    throw new InputError(`Line ${headerLine} of ${name} is blank or missing.`, 'Give --header-line another line.');
  }
  const skipped =
    header >= 0
      ? header
      : Math.max(
          0,
          rows.findIndex(({ cells }) => !cells[0].startsWith('#')),
        );
  const body = rows.slice(header >= 0 ? header + 1 : skipped);
  const warnings = [];
  if (headerLine === undefined && skipped > 0) {
    const what = `${counted(skipped, 'line')} above line ${rows[skipped].line}`;
    warnings.push(`${name} has ${what}, taken as a title and skipped. If that is wrong, use --header-line.`);
  }

  if (header < 0) {
    const width = body.slice(0, LOOK_AHEAD).reduce((most, row) => Math.max(most, filledWidth(row)), 0);
    const listsSmiles = body.slice(0, LOOK_AHEAD).some(({ cells }) => resemblesSmiles(cells[0]));
    const cells = Array.from({ length: width }, (_, i) => (listsSmiles && i === 0 ? 'smiles' : ''));
    return { names: distinctNames(cells), named: false, body, warnings };
  }
  const cells = rows[header].cells.map((cell, i) => (i === 0 ? cell.replace(/^#\s*(?=\w)/, '') : cell));
  // R's write.table gives the row names no cell in the header.
  if (body.length > 1 && body.every((row) => filledWidth(row) === cells.length + 1)) cells.unshift('');
  while (cells.at(-1) === '' && body.every((row) => filledWidth(row) < cells.length)) cells.pop();
  const repeated = cells.find((cell, i) => cell !== '' && cells.indexOf(cell) < i);
  if (repeated) warnings.push(`${name} has more than one column "${repeated}". The later ones are numbered.`);
  const names = distinctNames([...cells, ...furtherChains(cells, body)]);
  return { names, named: true, rowNames: cells[0] === '' ? names[0] : undefined, body, warnings };
}
