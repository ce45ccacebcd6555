import { findColumn } from '../dataset/column.ts';
import { InputError } from '../runtime/errors.ts';
import { type DecimalMark, provenMarks } from './numbers.ts';
import type { Table } from './table.ts';
import { typeColumn } from './typing.ts';

export interface TableParts {
  /** The file's name, for messages. */
  file: string;
  format: string;
  /** Distinct and not empty. */
  names: string[];
  /** Trimmed cells. A short row ends in missing values. */
  rows: string[][];
  /** For each row, its line in the file. */
  lines: number[];
  malformed?: ReadonlyMap<number, string>;
  warnings?: string[];
  /** The decimal mark that the user chose. */
  decimal?: DecimalMark;
  /** The decimal mark that the format implies. */
  usualDecimal?: DecimalMark;
}

/** Gives cells of text their types. */
export function tableFromRows(parts: TableParts): Table {
  const { file, format, names, rows, lines, malformed = new Map<number, string>() } = parts;
  const cells = names.map((_, column) => rows.map((row) => row[column] ?? ''));
  let proven: DecimalMark[] | undefined;
  const hints = {
    place: (row: number) => `line ${lines[row]}`,
    chosen: parts.decimal,
    likely() {
      proven ??= [...provenMarks(cells.flat())];
      return proven.length === 1 ? proven[0] : proven.length === 0 ? parts.usualDecimal : undefined;
    },
  };
  const columns = names.map((name, i) => ({ name, cells: cells[i], ...typeColumn(name, cells[i], hints) }));

  return {
    ...{ format, lines, malformed, length: rows.length },
    columns: columns.map(({ name, column }) => ({ name, type: column.type })),
    warnings: [...(parts.warnings ?? []), ...columns.flatMap(({ warnings }) => warnings)],
    text: (name) => findColumn(columns, name, file).cells,
    column(name) {
      const { column, ambiguous, cells } = findColumn(columns, name, file);
      if (ambiguous === undefined) return column;
      throw new InputError(
        `In ${file}, "${cells[ambiguous]}" (line ${lines[ambiguous]}, column "${name}") could have a decimal comma or grouped thousands.`,
        'Say which with --decimal comma or --decimal point.',
      );
    },
  };
}
