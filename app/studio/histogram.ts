import { asCategories, type Column } from '../dataset/column.ts';

const BINS = 30;
const MOST_CATEGORIES = 200;
/** A column with this few distinct numbers, such as a 0/1 label, is better read as categories. */
const FEW_VALUES = 6;

/** The bar of a record that is in none. */
export const NO_BAR = 255;

export interface NumberAxis {
  type: 'number';
  /** Bar `i` runs from `edges[i]` up to, but not including, `edges[i + 1]`. */
  edges: number[];
  whole: boolean;
}

export interface CategoryAxis {
  type: 'category';
  /** Most frequent first, or ascending if they are numbers. Null is the missing value. */
  values: (string | null)[];
  distinct: number;
}

/** The bar of a histogram that each record falls in. The window counts them, by split and by selection. */
export interface Binning {
  bars: Uint8Array;
  missing: number;
  axis: NumberAxis | CategoryAxis;
}

/** Edges at round numbers that cover a range. */
export function edgesOf(min: number, max: number, whole: boolean): number[] {
  const rough = (max - min) / BINS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const step = whole ? Math.max(1, round) : round;
  const first = Math.floor(min / step);
  const bins = Math.min(2 * BINS, Math.floor(max / step) - first + 1);
  return Array.from({ length: bins + 1 }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

function binNumbers(values: Float64Array): Binning | undefined {
  const distinct = new Set<number>();
  let [min, max, whole, missing] = [Infinity, -Infinity, true, 0];
  for (let record = 0; record < values.length; record++) {
    const value = values[record];
    if (Number.isNaN(value)) missing++;
    if (!Number.isFinite(value)) continue;
    if (distinct.size <= FEW_VALUES) distinct.add(value);
    min = Math.min(min, value);
    max = Math.max(max, value);
    whole &&= Number.isInteger(value);
  }
  if (distinct.size <= FEW_VALUES) return undefined;
  const edges = edgesOf(min, max, whole);
  const last = edges.length - 2;
  const bars = new Uint8Array(values.length);
  for (let record = 0; record < values.length; record++) {
    // The small addition keeps 0.3 out of the bar that ends at 0.3, whatever the division rounds to.
    const bar = Math.floor((values[record] - edges[0]) / (edges[1] - edges[0]) + 1e-9);
    bars[record] = Number.isNaN(bar) ? NO_BAR : Math.max(0, Math.min(last, bar));
  }
  return { bars, missing, axis: { type: 'number', edges, whole } };
}

function binCategories(column: Column): Binning {
  const { codes, categories } = asCategories(column);
  const counts = new Uint32Array(categories.length + 1);
  for (let record = 0; record < codes.length; record++) counts[codes[record] + 1]++;
  const present = [...categories.keys()].filter((code) => counts[code + 1] > 0);
  if (column.type !== 'number') present.sort((a, b) => counts[b + 1] - counts[a + 1]);
  const shown = [...present.slice(0, MOST_CATEGORIES), ...(counts[0] > 0 ? [-1] : [])];
  const barOf = new Uint8Array(counts.length).fill(NO_BAR);
  shown.forEach((code, bar) => (barOf[code + 1] = bar));
  return {
    bars: new Uint8Array(codes.length).map((_, record) => barOf[codes[record] + 1]),
    missing: counts[0],
    axis: { type: 'category', values: shown.map((code) => categories[code] ?? null), distinct: present.length },
  };
}

export function binningOf(column: Column): Binning {
  return (column.type === 'number' && binNumbers(column.values)) || binCategories(column);
}
