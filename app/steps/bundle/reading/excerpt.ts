import type { Dtype, Tensor, TensorSchema } from '../../../dataset/encoder.ts';

const MOST_LINES = 128;
/** More features than this are easier to read across than down. */
const MOST_FEATURES_DOWN = 32;
const MOST_COLUMNS = 4096;

/** The start of one row's tensor as a grid of numbers, for a person to look at. */
export interface Excerpt {
  name: string;
  dtype: Dtype;
  /** The shape of the whole row. */
  shape: number[];
  /** The row's first axis runs across the grid, and the others, flattened, run down it. */
  lines: number[][];
  /** What each line stands for: bases, features. */
  lineNames?: string[];
  /** What each column stands for: genes, labels, or the token in it. */
  columnNames?: string[];
  /** Whether it is the second axis that runs across, as for edge_index or many features. */
  sideways: boolean;
  /** Whether the grid leaves part of the row out. */
  cut: boolean;
}

/** The number that the bits of an IEEE 754 half stand for. */
export function fromFloat16(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 0x1f, (bits & 0x3ff) / 1024];
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

export function excerptOf({ name, names, layout }: TensorSchema, { dtype, shape, data }: Tensor): Excerpt {
  const length = shape[0] ?? 1;
  const depth = shape.slice(1).reduce((product, size) => product * size, 1);
  const sideways =
    shape.length === 2 && (depth > MOST_FEATURES_DOWN || (layout.type === 'ragged' && layout.axis === 1));
  const [across, down] = sideways ? [depth, length] : [length, depth];
  const valueAt = (line: number, column: number): number => {
    const value = Number(data[sideways ? line * across + column : column * down + line]);
    return dtype === 'float16' ? fromFloat16(value) : value;
  };
  const columns = Math.min(across, MOST_COLUMNS);
  const lines = Array.from({ length: Math.min(down, MOST_LINES) }, (_, line) =>
    Array.from({ length: columns }, (_, column) => valueAt(line, column)),
  );
  const excerpt = { name, dtype, shape, lines, sideways, cut: across > MOST_COLUMNS || down > MOST_LINES };
  if (!names || shape.length > 2) return excerpt;
  if (shape.length === 2 && !sideways) return { ...excerpt, lineNames: names.slice(0, lines.length) };
  return {
    ...excerpt,
    columnNames: name === 'tokens' ? lines[0].map((token) => names[token]) : names.slice(0, columns),
  };
}
