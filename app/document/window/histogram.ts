import { asCategories, type Column } from '../../dataset/column.ts';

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
  /** The greatest value in each bar, or its start. A filter includes its end, so it cannot end at the next edge. */
  greatest: number[];
}

export interface CategoryAxis {
  type: 'category';
  /** Most frequent first, or ascending if they are numbers. Null is the missing value. */
  values: (string | null)[];
  distinct: number;
  /** Whether the values are numbers, written in full. */
  numeric: boolean;
}

/** The bar of a histogram that each record falls in. The window counts them, by split and by selection. */
export interface Binning {
  bars: Uint8Array;
  missing: number;
  axis: NumberAxis | CategoryAxis;
}

/** Edges at round numbers that cover a range. */
function edgesOf(min: number, max: number, whole: boolean): number[] {
  const rough = (max - min) / BINS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const step = whole ? Math.max(1, round) : round;
  const edge = (multiple: number): number => Number((multiple * step).toPrecision(15));
  const multipleUnder = (value: number): number =>
    Math.round(value / step) - Number(edge(Math.round(value / step)) > value);
  const first = multipleUnder(min);
  return Array.from({ length: Math.min(2 * BINS, multipleUnder(max) - first) + 2 }, (_, i) => edge(first + i));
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
  const bars = new Uint8Array(values.length).fill(NO_BAR);
  const greatest = edges.slice(0, -1);
  for (let record = 0; record < values.length; record++) {
    const value = values[record];
    if (Number.isNaN(value)) continue;
    let bar = Math.max(0, Math.min(last, Math.floor((value - edges[0]) / (edges[1] - edges[0]))));
    // The division can round a value on an edge to either side.
    if (bar < last && value >= edges[bar + 1]) bar++;
    else if (bar > 0 && value < edges[bar]) bar--;
    bars[record] = bar;
    if (value > greatest[bar]) greatest[bar] = value;
  }
  return { bars, missing, axis: { type: 'number', edges, greatest } };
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
    axis: {
      type: 'category',
      values: shown.map((code) => categories[code] ?? null),
      distinct: present.length,
      numeric: column.type === 'number',
    },
  };
}

export function binningOf(column: Column): Binning {
  return (column.type === 'number' && binNumbers(column.values)) || binCategories(column);
}
