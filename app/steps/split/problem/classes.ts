import { exactValues, type Label } from '../../labels/label.ts';

/** A measurement in whole numbers with no more distinct values than this has a bin for each. */
const MOST_LEVELS = 12;
const QUANTILES = 10;

/** A label as something to count: its classes or, for a measurement, its quantiles. */
export interface Classes {
  name: string;
  type: 'classes' | 'quantiles';
  classes: string[];
  /** For each record its class, or -1 where the label is missing. */
  codes: Int32Array;
}

/** Censored values and the records in `ignored` count as missing, so that they do not move a quantile. */
export function classesOf({ name, task, column }: Label, ignored: Iterable<number> = []): Classes {
  if (column.type === 'category') return { name, type: 'classes', classes: column.categories, codes: column.codes };
  const type = task === 'regression' ? 'quantiles' : 'classes';
  const values = exactValues(column, ignored);
  const sorted = present(values);
  const distinct = sorted.filter((value, i) => i === 0 || value !== sorted[i - 1]);
  const discrete =
    type === 'classes' || distinct.length <= 2 || (distinct.length <= MOST_LEVELS && distinct.every(Number.isInteger));
  const bins = sorted.length < 10 * QUANTILES ? QUANTILES / 2 : QUANTILES;
  const starts = discrete ? [...distinct] : quantileStarts(sorted, bins);
  const codes = binned(values, starts);
  if (discrete) return { name, type, classes: starts.map(String), codes };
  const bounds = [...starts, sorted[sorted.length - 1]].map((bound) => Number(bound.toPrecision(4)));
  return { name, type, classes: starts.map((_, i) => `${bounds[i]} to ${bounds[i + 1]}`), codes };
}

/** Each value's quantile, or -1 for NaN. Equal values share one, so there can be fewer than `bins`. */
export function quantilesOf(values: Float64Array, bins: number): Int32Array {
  return binned(values, quantileStarts(present(values), bins));
}

function present(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value)).sort();
}

function binned(values: Float64Array, starts: number[]): Int32Array {
  return Int32Array.from(values, (value) => {
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (value >= starts[middle]) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  });
}

function quantileStarts(sorted: Float64Array, bins: number): number[] {
  return [...new Set(Array.from({ length: bins }, (_, bin) => sorted[Math.floor((bin * sorted.length) / bins)]))];
}
