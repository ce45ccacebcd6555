import type { Column, ColumnInfo } from '../../dataset/column.ts';

/** A table of text cells, whatever file it came from. Blank rows are not rows. */
export interface Table {
  /** "CSV", "TSV", "xlsx", "SMILES list". */
  format: string;
  /** Of a workbook, the one that was read. */
  sheet?: string;
  length: number;
  /** Their names are distinct and not empty. */
  columns: ColumnInfo[];
  /** A column's cells as written, trimmed. */
  text(name: string): string[];
  /** A column's cells as numbers, categories or text. */
  column(name: string): Column;
  /** For each row, its line in the file, from 1. */
  lines: number[];
  /** Where a row is, for messages: "line 12" or, among several files, "line 12 of test.csv". */
  placeOf(row: number): string;
  /** Rows that could not be divided into the header's columns, each with its reason. Their cells are empty. */
  malformed: ReadonlyMap<number, string>;
  warnings: string[];
  /** Those of the warnings that are about the file's rows and header, and not about a column's values. */
  layoutWarnings: string[];
  /** The first column, if the header gives it no name, as pandas and R write their row names. */
  rowNames?: string;
  /** The same table, where these rows have no say in a column's type, and keep only the values that fit it. */
  ignoring(rows: ReadonlySet<number>): Table;
}

export const TABLE_ENDINGS = ['.csv', '.tsv', '.tab', '.xlsx'];
