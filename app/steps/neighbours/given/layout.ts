// Tells from its first rows what a file of similarities is: a list of pairs, or a square matrix.
import { readNumber } from '../../../formats/table/columns/numbers.ts';
import { usualWidth } from '../../../formats/table/rows/delimiter.ts';
import type { Row } from '../../../formats/table/rows/rows.ts';
import type { RowBlock } from '../../../formats/table/rows/stream.ts';
import { InputError } from '../../../runtime/errors.ts';

export interface PairList {
  type: 'pairs';
  /** The first line of data. */
  line: number;
  ids: [number, number];
  value: number;
  expectation?: number;
  /** What the value's column is called in messages. */
  column: string;
}

export interface Matrix {
  type: 'matrix';
  line: number;
  size: number;
  header?: string[];
  rowNames: boolean;
}

const SAMPLE = 50;
/** A list of pairs has fewer columns than this. */
const WIDE = 64;
/** The 12 columns that BLAST, DIAMOND, MMseqs2 and Foldseek write unless they are asked for others. */
const BLAST = { width: 12, expectation: 10 };

const VALUE_NAMES = [/similar|tanimoto|cosine|^sim$/i, /tm.?score|lddt/i, /^[fp]ident$|identity|^ani$/i];
const NOT_A_SIMILARITY = /dist|^e.?value$|^bit|rmsd/i;

export function isMissing(cell: string): boolean {
  return /^(|NA|n\/a|NaN|null|None)$/i.test(cell);
}

/** NaN if it is no number. None has thousands, so a comma is a decimal mark. */
export function numberIn(cell: string): number {
  return readNumber(cell.replace(/\s?%$/, ''), cell.includes(',') ? 'comma' : 'point');
}

function isValue(cell: string): boolean {
  return isMissing(cell) || !Number.isNaN(numberIn(cell));
}

export function isComment({ cells }: Row): boolean {
  return cells[0].startsWith('#');
}

function asMatrix(rows: Row[], complete: boolean, headed: boolean, rowNames: boolean): Matrix | undefined {
  const body = rows.slice(Number(headed));
  const values = body.slice(0, SAMPLE).map(({ cells }) => cells.slice(Number(rowNames)));
  const size = values.at(0)?.length ?? 0;
  const header = headed ? rows[0].cells.slice(-size) : undefined;
  const square = size > WIDE || (complete && body.length === size);
  const names = body.slice(0, SAMPLE).map(({ cells }) => cells[0]);
  const diagonal = values.map((cells, i) => numberIn(cells[i] ?? ''));
  const sound = size > 1 && square && values.flat().every(isValue);
  // Names that stand both above and beside show a matrix even if it has a fault, which is then told by its line.
  const twice = new Set(names.filter((name) => header?.includes(name))).size;
  const fits =
    header && rowNames
      ? (sound && twice === names.length) || twice > Math.max(2, names.length / 2)
      : sound && diagonal.every((value) => Math.abs(value - diagonal[0]) < 0.01);
  return fits ? { type: 'matrix', line: body[0].line, size, header, rowNames } : undefined;
}

/** The names of the columns in a comment: BLAST's "# Fields: …", or a header that begins with "#". */
function commentedNames(comments: Row[], width: number): string[] | undefined {
  const fields = comments.map(({ cells }) => /^# Fields: (.*)/.exec(cells.join(' '))?.[1]).find(Boolean);
  const names = fields?.split(', ') ?? comments.at(-1)?.cells.filter((cell) => cell !== '#');
  return names?.length === width ? names.map((name) => name.replace(/^#\s*/, '')) : undefined;
}

function asPairs(rows: Row[], comments: Row[], file: string): PairList {
  const headed = rows.length > 1 && !rows[0].cells.slice(2).some((cell) => !Number.isNaN(numberIn(cell)));
  const { line, cells } = rows[Number(headed)];
  const names = headed ? [...rows[0].cells] : commentedNames(comments, cells.length);
  // R gives its row names no cell in the header, and pandas an empty one.
  if (names?.length === cells.length - 1) names.unshift('');
  const columns = [...cells.keys()].filter((i) => !names || !/^(|index|Unnamed: 0)$/.test(names[i] ?? ''));
  const named = VALUE_NAMES.flatMap((pattern) =>
    columns.filter((i) => pattern.test(names?.[i] ?? '') && isValue(cells[i])),
  );
  const value = named.at(0) ?? columns.at(2);
  const [first, second] = columns.filter((i) => i !== value);
  if (value === undefined || columns.length < 3) {
    throw new InputError(
      `${file} is neither a list of pairs nor a square matrix: line ${line} has fewer than three fields.`,
      'Give two ids and their similarity on each line.',
    );
  }
  const column = names ? `the column "${names[value]}"` : `column ${value + 1}`;
  if (names && NOT_A_SIMILARITY.test(names[value])) {
    throw new InputError(
      `In ${file}, ${column} is not a similarity.`,
      'Give one that runs from 0 to 1, such as 1 − distance.',
    );
  }
  const expectation =
    names?.findIndex((name) => /^e.?value$/i.test(name)) ?? (cells.length === BLAST.width ? BLAST.expectation : -1);
  return {
    type: 'pairs',
    line,
    ids: [first, second],
    value,
    column,
    expectation: expectation < 0 ? undefined : expectation,
  };
}

export function layoutOf({ rows: all, last }: RowBlock, file: string): PairList | Matrix {
  const data = all.filter((row) => !isComment(row));
  if (data.length === 0)
    throw new InputError(`${file} lists no similarities.`, 'Check that the search that wrote it finished.');
  // A title, or the count that heads a PHYLIP matrix, fills one cell.
  const wide = usualWidth(data).width > 2;
  const start = wide ? data.findIndex(({ cells }) => cells.filter(Boolean).length > 1) : 0;
  let rows = data.slice(Math.max(0, start));
  // Some programs end every line with the delimiter.
  if (rows.every(({ cells }) => cells.length > 3 && cells.at(-1) === ''))
    rows = rows.map((row) => ({ ...row, cells: row.cells.slice(0, -1) }));
  // The bare form comes first: a symmetric matrix's first row and column would pass for a header and row names.
  const matrix =
    (rows[0].cells.length === rows.at(1)?.cells.length ? asMatrix(rows, last, false, false) : undefined) ??
    asMatrix(rows, last, true, true) ??
    asMatrix(rows, last, true, false) ??
    asMatrix(rows, last, false, true);
  const comments = all.filter((row) => isComment(row) && row.line < rows[0].line);
  return matrix ?? asPairs(rows, comments, file);
}
