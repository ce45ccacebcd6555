// Which columns are never taken for labels unless the user names them.
import type { Column } from '../../dataset/column.ts';
import { namesBookkeeping, namesId, namesOutcome, namesRowNumbers } from '../../dataset/columnNames.ts';
import { InputError } from '../../runtime/errors.ts';

/** With fewer values than this, counts could run in order by chance. */
const FEWEST_SERIALS = 5;
/** Tables that are joined number their rows again in each. A cycle of classes or wells starts again sooner. */
const SHORTEST_MEAN_RUN = 25;
const YEARS = { first: 1900, last: 2050 };

export function isEmpty(column: Column): boolean {
  if (column.type === 'category') return column.codes.every((code) => code < 0);
  return column.type === 'number' ? column.values.every(Number.isNaN) : column.values.every((text) => text === '');
}

export interface Candidate {
  name: string;
  /** Whether it stands before the records themselves, where tables keep their ids. */
  leading?: boolean;
}

function wholeNumbers(column: Column): Float64Array | undefined {
  if (column.type !== 'number' || column.values.some((value) => Math.abs(value % 1) > 0)) return undefined;
  return column.values.filter(Number.isFinite);
}

/** A column such as `AID_1851` is named after an id, and holds that assay's results. */
function holdsResults(column: Column): boolean {
  const values = wholeNumbers(column);
  if (!values) return column.type === 'number';
  return values.every((value) => Math.abs(value) <= 1) && new Set(values).size > 1 && values.length > 2;
}

/** Whether values count up by one, and start again from the first now and then. */
function countsInRuns(values: Float64Array): boolean {
  const runs = values.filter((value) => value === values[0]).length;
  const counts = values.every((value, i) => value === values[0] || value === values[i - 1] + 1);
  return counts && runs > 1 && (values[0] === 0 || values[0] === 1) && values.length >= SHORTEST_MEAN_RUN * runs;
}

/** What a column's values show it to be, if not a measurement. */
function disguiseOf({ name, leading }: Candidate, column: Column): string | undefined {
  const values = namesOutcome(name) ? undefined : wholeNumbers(column);
  if (!values) return undefined;
  const sorted = values.slice().sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (least >= YEARS.first && most <= YEARS.last) return 'years';
  if (countsInRuns(values)) return 'row numbers or ids';
  if (least < 0 || sorted.some((value, i) => value === sorted[i - 1])) return undefined;
  const gapless = values.length >= FEWEST_SERIALS && most - least === values.length - 1;
  const rising = values.length >= 2 * FEWEST_SERIALS && values.every((value, i) => value === sorted[i]);
  // R reads row names back as X. They keep their gaps and their order when a table is filtered or shuffled.
  const unnamed = /^(X(\.\d+)?|V1|column\d+)$/.test(name) && values.length > 2;
  return gapless || (leading && (rising || unnamed)) ? 'row numbers or ids' : undefined;
}

/** Those of `columns` that are anything but row numbers, ids, years, bookkeeping or empty. A guess adds to `warnings`. */
export async function possibleLabels<C extends Candidate>(
  columns: C[],
  read: (name: string) => Promise<Column>,
  warnings: string[],
): Promise<C[]> {
  const possible = [];
  for (const candidate of columns) {
    const { name } = candidate;
    if (namesRowNumbers(name) || namesBookkeeping(name)) continue;
    const column = await read(name).catch((error: unknown) => {
      // Its numbers cannot be read until the user says how, which using it will ask.
      if (!(error instanceof InputError)) throw error;
    });
    if ((column && isEmpty(column)) || (namesId(name) && !(column && holdsResults(column)))) continue;
    const disguise = column && disguiseOf(candidate, column);
    if (disguise) warnings.push(`"${name}" seems to hold ${disguise}, and is no label unless --labels names it.`);
    else possible.push(candidate);
  }
  return possible;
}
