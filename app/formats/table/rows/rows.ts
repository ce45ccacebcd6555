import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../../runtime/errors.ts';

/** A line that is not blank, divided into trimmed cells. */
export interface Row {
  /** Where it starts in the file, from 1. */
  line: number;
  cells: string[];
}

export const delimiters = { tab: '\t', semicolon: ';', comma: ',', pipe: '|', space: ' ' } as const;

export type Delimiter = keyof typeof delimiters;

export function withoutBlanks(rows: Row[]): Row[] {
  return rows.filter(({ cells }) => cells.some((cell) => cell !== ''));
}

/** The number of cells up to the last that holds something. */
export function filledWidth({ cells }: Row): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}

function splitQuoted(text: string, delimiter: string, name: string, partial: boolean): Row[] {
  const rows: Row[] = [];
  let line = 1;
  try {
    parse(text, {
      ...{ delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true },
      ltrim: delimiter !== '\t',
      on_record(cells: string[], { lines }) {
        rows.push({ line, cells: cells.map((cell) => cell.trim()) });
        line = lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (partial) return rows;
    throw new InputError(
      `${name} has a quotation mark on line ${line} that is never properly closed.`,
      'Mend that line or, if the file was cut short, copy it again.',
    );
  }
  return rows;
}

/** TSV need not quote. It does not if a field opens a quotation that its line leaves open, though every line is full. */
function quotesAreText(text: string): boolean {
  if (!/(^|\t)"[^"\n]*$/m.test(text)) return false;
  const widths = text.split('\n').flatMap((line) => (line === '' ? [] : line.split('\t').length));
  return widths[0] > 1 && widths.every((width) => width >= widths[0]);
}

/** With `partial`, the text is only the file's start. */
export function splitRows(text: string, delimiter: Delimiter, name: string, partial = false): Row[] {
  if (delimiter !== 'space' && text.includes('"') && !(delimiter === 'tab' && quotesAreText(text))) {
    return withoutBlanks(splitQuoted(text, delimiters[delimiter], name, partial));
  }
  // The extension of a CXSMILES, between bars, belongs to the structure before it.
  const cellsOf = (line: string): string[] =>
    delimiter === 'space'
      ? Array.from(line.matchAll(/"([^"]*)"|\S+(?: \|[^|]*\|(?!\S))?/g), ([cell, quoted]) => quoted ?? cell)
      : line.split(delimiters[delimiter]).map((cell) => cell.trim());
  return withoutBlanks(
    text.split('\n').flatMap((line, i) => (line === '' ? [] : { line: i + 1, cells: cellsOf(line) })),
  );
}
