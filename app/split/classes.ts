import { asCategories, type Column } from '../dataset/column.ts';

/** Whole numbers with no more distinct values than this are classes. */
const MOST_NUMBERED_CLASSES = 12;
const QUANTILES = 10;

/** A label as something to count: its classes or, for a measurement, its quantiles. */
export interface Classes {
  name: string;
  type: 'classes' | 'quantiles';
  classes: string[];
  /** For each record its class, or -1 where the label is missing. */
  codes: Int32Array;
}

/** The records in `ignored` count as missing, so that they do not move a quantile. */
export function classesOf(name: string, column: Column, ignored: Iterable<number> = []): Classes {
  if (column.type !== 'number') {
    const { codes, categories } = asCategories(column);
    return { name, type: 'classes', classes: categories, codes };
  }
  const values = column.values.slice();
  for (const record of ignored) values[record] = NaN;
  const sorted = present(values);
  const distinct = sorted.filter((value, i) => i === 0 || value !== sorted[i - 1]);
  const discrete =
    distinct.length <= 2 || (distinct.length <= MOST_NUMBERED_CLASSES && distinct.every(Number.isInteger));
  const bins = sorted.length < 10 * QUANTILES ? QUANTILES / 2 : QUANTILES;
  const starts = discrete ? [...distinct] : quantileStarts(sorted, bins);
  const codes = binned(values, starts);
  if (discrete) return { name, type: 'classes', classes: starts.map(String), codes };
  const bounds = [...starts, sorted[sorted.length - 1]].map((bound) => Number(bound.toPrecision(4)));
  return { name, type: 'quantiles', classes: starts.map((_, i) => `${bounds[i]} to ${bounds[i + 1]}`), codes };
}

/** Each value's quantile, or -1 for NaN. Equal values share one, so there can be fewer than `bins`. */
export function quantilesOf(values: Float64Array, bins: number): Int32Array {
  return binned(values, quantileStarts(present(values), bins));
}

function present(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value)).sort();
}

function binned(values: Float64Array, starts: number[]): Int32Array {
  const codes = new Int32Array(values.length).fill(-1);
  for (let record = 0; record < values.length; record++) {
    while (values[record] >= starts[codes[record] + 1]) codes[record]++;
  }
  return codes;
}

function quantileStarts(sorted: Float64Array, bins: number): number[] {
  return [...new Set(Array.from({ length: bins }, (_, bin) => sorted[Math.floor((bin * sorted.length) / bins)]))];
}
