import { type Column, findColumn, valueAt } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { TableOptions } from '../options.ts';
import type { Table } from '../table.ts';
import { type DecimalMark, provenMarks } from './numbers.ts';
import { relationsOf } from './relations.ts';
import { typeColumn, type TypedColumn, type TypingHints } from './typing.ts';

export interface TableParts extends Pick<Table, 'format' | 'sheet' | 'lines' | 'rowNames'> {
  /** The file's name, for messages. */
  file: string;
  /** Distinct and not empty. */
  names: string[];
  /** Trimmed cells. A short row ends in missing values. */
  rows: string[][];
  placeOf?(row: number): string;
  malformed?: ReadonlyMap<number, string>;
  warnings?: string[];
  options: Pick<TableOptions, 'decimal' | 'bounds'>;
  /** The decimal mark that the format implies. */
  usualDecimal?: DecimalMark;
}

type Parts = Omit<TableParts, 'rows'> & Pick<Table, 'placeOf'>;

function typeColumns(
  { names, placeOf, options, usualDecimal }: Parts,
  cells: string[][],
  settled: (TypedColumn | undefined)[] = [],
): TypedColumn[] {
  let proven: DecimalMark[] | undefined;
  const hints: TypingHints = {
    place: placeOf,
    chosen: options.decimal,
    keepBounds: options.bounds === 'keep',
    likely() {
      proven ??= [...provenMarks(cells.flat())];
      return proven.length === 1 ? proven[0] : proven.length === 0 ? usualDecimal : undefined;
    },
  };
  const typed = names.map((name, i) => settled[i] ?? typeColumn(name, cells[i], hints));
  const relations = relationsOf(
    names.map((name, i) => ({ name, cells: cells[i], numeric: typed[i].column.type === 'number' })),
  );
  return names.map((name, i) => {
    const relation = relations.get(name);
    return relation ? typeColumn(name, cells[i], { ...hints, relation }) : typed[i];
  });
}

/** Gives `column` the value that a row has in `from`, if that is of its type or among its categories. */
function copyValue(column: Column, from: Column, row: number): void {
  const value = valueAt(from, row);
  if (column.type === 'text') column.values[row] = String(value ?? '');
  else if (column.type === 'category') column.codes[row] = column.categories.indexOf(String(value));
  else if (from.type === 'number' && !from.bounds?.[row]) column.values[row] = from.values[row];
}

function tableOf(parts: Parts, cells: string[][], typed: TypedColumn[]): Table {
  const {
    file,
    format,
    sheet,
    names,
    lines,
    placeOf,
    rowNames,
    malformed = new Map<number, string>(),
    warnings: layoutWarnings = [],
  } = parts;
  const columns = typed.map((column, i) => ({ name: names[i], cells: cells[i], ...column }));
  const table: Table = {
    ...{ format, sheet, lines, placeOf, rowNames, malformed, layoutWarnings, length: lines.length },
    columns: columns.map(({ name, column }) => ({ name, type: column.type })),
    warnings: [...layoutWarnings, ...columns.flatMap(({ warnings }) => warnings)],
    text: (name) => findColumn(columns, name, file).cells,
    column(name) {
      const { column, ambiguous, cells } = findColumn(columns, name, file);
      if (ambiguous === undefined) return column;
      throw new InputError(
        `In ${file}, "${cells[ambiguous]}" (${placeOf(ambiguous)}, column "${name}") could have a decimal comma or grouped thousands.`,
        'Say which with --decimal comma or --decimal point.',
      );
    },
    ignoring(rows) {
      if (rows.size === 0) return table;
      // A column of nothing but numbers stays one, and typing is most of the time that opening takes.
      const settled = typed.map((one) => (one.column.type === 'number' && one.warnings.length === 0 ? one : undefined));
      const heard = cells.map((own, i) => (settled[i] ? own : own.map((cell, row) => (rows.has(row) ? '' : cell))));
      const others = typeColumns(parts, heard, settled);
      others.forEach(({ column }, i) => rows.forEach((row) => copyValue(column, typed[i].column, row)));
      return tableOf(parts, cells, others);
    },
  };
  return table;
}

/** Gives cells of text their types. `cells` has a list for each column. */
export function tableFromColumns(given: Omit<TableParts, 'rows'>, cells: string[][]): Table {
  const parts = { placeOf: (row: number) => `line ${given.lines[row]}`, ...given };
  return tableOf(parts, cells, typeColumns(parts, cells));
}

export function tableFromRows({ rows, ...parts }: TableParts): Table {
  return tableFromColumns(
    parts,
    parts.names.map((_, column) => rows.map((row) => row[column] ?? '')),
  );
}
