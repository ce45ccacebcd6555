import { asCategories, type Column } from '../dataset/column.ts';
import { formatCount } from '../runtime/wording.ts';
import { type DecimalMark, dependsOnMark, provenMarks, readNumber } from './numbers.ts';

const MISSING = /^(|na|n\/a|#n\/a|<na>|nan|null)$/i;
const LONGEST_MISSING = 4;
/** Among numbers these are gaps too. Among words they could be meant. */
const MISSING_NUMBER = /^(none|n\.a\.?|n\.?d\.?|missing|[-–—?.]|--)$/i;
const BOUND = /^(?:[<>]=?|[≤≥~≈])\s*[+-]?[\d.,]/;
/** Digits that a number would not keep: "007", or more than a double holds. */
const DIGITS_AS_NAME = /^(0\d+|\d{16,})$/;
const TRUTH: Record<string, number | undefined> = { true: 1, false: 0 };
/** A column that starts with this many words and no number is not read further as numbers. */
const WORDS_ENOUGH = 1000;
const MOST_CATEGORIES = 1000;

export interface TypedColumn {
  column: Column;
  warnings: string[];
  /** A cell such as "1,234", if nothing in the file says which mark is its decimal mark. */
  ambiguous?: number;
}

export interface TypingHints {
  /** Where a row is, for messages: "line 12". */
  place(row: number): string;
  /** The mark that the user chose. */
  chosen?: DecimalMark;
  /** The mark that the rest of the file suggests. */
  likely(): DecimalMark | undefined;
}

function asNumbers(name: string, cells: string[], hints: TypingHints): TypedColumn | undefined {
  const proven = provenMarks(cells);
  const doubtful =
    hints.chosen || proven.size > 0 ? -1 : cells.findIndex((cell) => /[.,]/.test(cell) && dependsOnMark(cell));
  const mark = hints.chosen ?? (doubtful >= 0 ? hints.likely() : proven.size === 1 ? [...proven][0] : undefined);

  const values = new Float64Array(cells.length);
  const strays: number[] = [];
  let numbers = 0;
  let words = 0;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (DIGITS_AS_NAME.test(cell)) return undefined;
    values[row] = readNumber(cell, mark ?? 'point');
    if (Number.isFinite(values[row])) {
      numbers++;
      continue;
    }
    values[row] = NaN;
    if (MISSING.test(cell) || MISSING_NUMBER.test(cell)) continue;
    strays.push(row);
    if (!BOUND.test(cell) && Number.isNaN(readNumber(cell, 'comma'))) words++;
    if (words > cells.length / 5 || (words > WORDS_ENOUGH && numbers === 0)) return undefined;
  }
  if (words > numbers / 4 || (numbers === 0 && strays.length > 0)) return undefined;

  const warnings = [];
  if (strays.length > 0) {
    const [first] = strays;
    const others =
      strays.length > 1
        ? ` and ${formatCount(strays.length - 1)} more are not plain numbers`
        : ' is not a plain number';
    warnings.push(
      `In the column "${name}", "${cells[first]}" (${hints.place(first)})${others}, and so counted as missing. Replace such values in the file to use them.`,
    );
  }
  // A point with three digits after it is a decimal point unless the file shows otherwise. A comma could be either.
  const open = mark === undefined ? cells.findIndex((cell) => cell.includes(',') && dependsOnMark(cell)) : -1;
  return { column: { type: 'number', values }, warnings, ambiguous: open < 0 ? undefined : open };
}

function asWords(name: string, cells: string[]): TypedColumn {
  const values = cells.map((cell) => (cell.length <= LONGEST_MISSING && MISSING.test(cell) ? '' : cell));
  const seen = new Set<string>();
  let present = 0;
  for (const value of values) {
    if (value === '') continue;
    present++;
    if (seen.add(value).size > MOST_CATEGORIES) return { column: { type: 'text', values }, warnings: [] };
  }
  const distinct = [...seen];
  if (distinct.length > 0 && distinct.every((value) => /^(true|false)$/i.test(value))) {
    return {
      column: { type: 'number', values: Float64Array.from(values, (value) => TRUTH[value.toLowerCase()] ?? NaN) },
      warnings: [],
    };
  }
  const repeats = distinct.length <= 20 ? distinct.length < present : distinct.length <= present / 2;
  if (!repeats) return { column: { type: 'text', values }, warnings: [] };

  const folded = distinct.map((value) => value.toLowerCase());
  const twin = folded.findIndex((value, i) => /^[a-z ]{2,}$/.test(value) && folded.indexOf(value) < i);
  const twins = twin < 0 ? '' : `"${distinct[folded.indexOf(folded[twin])]}" and "${distinct[twin]}"`;
  const warnings = twins
    ? [`In the column "${name}", ${twins} count as different values. Spell them alike if they are not.`]
    : [];
  return { column: asCategories({ type: 'text', values }), warnings };
}

/** Numbers (true and false too) if nearly all cells are, categories if values repeat, and text otherwise. */
export function typeColumn(name: string, cells: string[], hints: TypingHints): TypedColumn {
  return asNumbers(name, cells, hints) ?? asWords(name, cells);
}
