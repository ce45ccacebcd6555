import { asCategories, type Column } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';

/** A column as the window colours and counts it. */
export interface Categories {
  column: string;
  /** For each cell an index into `names`. */
  codes: Uint8Array | Uint16Array;
  /** The values that occur. Null, which comes last, is a missing value. */
  names: (string | null)[];
  counts: Uint32Array;
}

/** Numbers as the window colours them. */
export interface Levels {
  title: string;
  /** For each cell a step from `low` (0) to `high` (TOP_LEVEL), or NO_LEVEL where it has no value. */
  codes: Uint8Array;
  values: Float32Array;
  low: number;
  high: number;
  /** Whether some values lie above `high`. */
  clipped: boolean;
  /** Whether the values are whole numbers. */
  whole: boolean;
}

export const TOP_LEVEL = 254;
export const NO_LEVEL = 255;

const MOST_CATEGORIES = 2 ** 16;
/** A few extreme cells would otherwise leave all the others one colour. */
const CLIP_QUANTILE = 0.99;
const QUANTILE_SAMPLE = 20_000;

export function categoriesOf(name: string, column: Column): Categories {
  const { codes, categories } = asCategories(column);
  const all = [...categories, null];
  const tally = new Uint32Array(all.length);
  const slotOf = (code: number) => (code < 0 ? categories.length : code);
  for (let cell = 0; cell < codes.length; cell++) tally[slotOf(codes[cell])]++;
  const used = [...all.keys()].filter((slot) => tally[slot] > 0);
  if (used.length > MOST_CATEGORIES) {
    throw new InputError(
      `"${name}" has ${formatCount(used.length)} different values, too many to show.`,
      'Choose another column.',
    );
  }
  const placeOf = new Uint16Array(all.length);
  used.forEach((slot, place) => (placeOf[slot] = place));
  const places = used.length <= 256 ? new Uint8Array(codes.length) : new Uint16Array(codes.length);
  for (let cell = 0; cell < codes.length; cell++) places[cell] = placeOf[slotOf(codes[cell])];
  return {
    column: name,
    codes: places,
    names: used.map((slot) => all[slot]),
    counts: Uint32Array.from(used, (slot) => tally[slot]),
  };
}

export function levelsOf(title: string, values: Float32Array): Levels {
  let [low, most] = [Infinity, -Infinity];
  for (let cell = 0; cell < values.length; cell++) {
    if (!Number.isFinite(values[cell])) continue;
    low = Math.min(low, values[cell]);
    most = Math.max(most, values[cell]);
  }
  if (low > most) [low, most] = [0, 0];
  // The quantile is of the values above the least, since most cells do not express most genes at all.
  const step = Math.ceil(values.length / QUANTILE_SAMPLE);
  const raised = [];
  for (let cell = 0; cell < values.length; cell += step)
    if (values[cell] > low && values[cell] <= most) raised.push(values[cell]);
  const high = Float32Array.from(raised).sort()[Math.ceil(CLIP_QUANTILE * (raised.length - 1))] ?? most;
  const codes = new Uint8Array(values.length);
  let whole = true;
  for (let cell = 0; cell < values.length; cell++) {
    const level = Math.round((TOP_LEVEL * (values[cell] - low)) / (high - low || 1));
    if (values[cell] % 1) whole = false;
    codes[cell] = Number.isFinite(level) ? Math.min(TOP_LEVEL, level) : NO_LEVEL;
  }
  return { title, codes, values, low, high, clipped: most > high, whole };
}
