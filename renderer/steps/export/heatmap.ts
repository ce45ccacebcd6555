import { type Excerpt, placeOf } from '../../../app/steps/bundle/reading/excerpt.ts';

/** A vector is folded into lines of this many values. */
const FOLD = 128;
/** Up to this many values are written out rather than drawn. */
const MOST_WRITTEN = 16;

export function isWrittenOut({ lines }: Excerpt): boolean {
  return lines.length <= 1 && (lines[0]?.length ?? 0) <= MOST_WRITTEN;
}

export interface Heatmap {
  lines: number[][];
  columns: number;
  /** The side of a cell, in pixels. */
  cell: number;
  /** The magnitude that gets the full colour. */
  peak: number;
  nonZero: number;
}

export function heatmapOf({ lines: given, shape }: Excerpt): Heatmap {
  const [vector] = given;
  const lines =
    shape.length === 1
      ? Array.from({ length: Math.ceil(vector.length / FOLD) }, (_, i) => vector.slice(i * FOLD, (i + 1) * FOLD))
      : given;
  const sizes = given.flat().filter(Number.isFinite).map(Math.abs);
  const columns = lines[0]?.length ?? 0;
  return {
    lines,
    columns,
    cell: shape.length === 1 ? 5 : lines.length <= 8 && columns <= 1024 ? 11 : 6,
    peak: sizes.reduce((most, size) => Math.max(most, size), 0),
    nonZero: sizes.filter((size) => size > 0).length,
  };
}

/** How strongly a value is coloured, from 0 to 1. Any that is not zero stays visible. */
export function shadeOf(value: number, peak: number): number {
  return value === 0 ? 0 : 0.15 + 0.85 * (Math.abs(value) / peak);
}

/** The shortest decimal that is the same float32, so that a preview shows neither noise nor a rounded value. */
export function formatExact(value: number): string {
  if (!Number.isFinite(value) || Number.isInteger(value)) return String(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** The cell at a line and column of the heat map, in words: "sequence[12, 2] (G) = 1". */
export function describeCell(excerpt: Excerpt, line: number, column: number): string | undefined {
  const { name, shape, lines, lineNames, columnNames } = excerpt;
  const [down, across] = shape.length === 1 ? [0, line * FOLD + column] : [line, column];
  const value = lines.at(down)?.at(across);
  if (value === undefined) return undefined;
  const place = placeOf(excerpt, down, across);
  const meaning = lineNames?.[down] ?? columnNames?.[across];
  return `${name}[${place.join(', ')}]${meaning ? ` (${meaning})` : ''} = ${formatExact(value)}`;
}
