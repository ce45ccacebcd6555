import { type Assignment, DROPPED } from '../../../app/dataset/assignment.ts';
import type { Filter } from '../../../app/dataset/filter.ts';
import type { Binning, CategoryAxis, NumberAxis } from '../../../app/document/window/histogram.ts';

export interface Bar {
  total: number;
  /** The bar's records in each split that has any, `dropped` last. No name means that there is no split yet. */
  parts: { name: string | undefined; count: number }[];
}

function barCount({ axis }: Binning): number {
  return axis.type === 'number' ? axis.edges.length - 1 : axis.values.length;
}

/** For each pair of bytes, how many records have it, at `256 * bar + value`. */
function crossCounts(bars: Uint8Array, values: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256 * 256);
  for (let record = 0; record < bars.length; record++) counts[(bars[record] << 8) | values[record]]++;
  return counts;
}

export function barsBySplit(binning: Binning, assignment: Assignment | undefined): Bar[] {
  const counts = crossCounts(binning.bars, assignment?.split ?? new Uint8Array(binning.bars.length));
  const names = assignment ? [...assignment.names.entries(), [DROPPED, 'dropped'] as const] : [[0, undefined] as const];
  return Array.from({ length: barCount(binning) }, (_, bar) => {
    const parts = names.map(([part, name]) => ({ name, count: counts[256 * bar + part] }));
    return { total: parts.reduce((sum, { count }) => sum + count, 0), parts: parts.filter(({ count }) => count > 0) };
  });
}

export function selectedByBar(binning: Binning, mask: Uint8Array): number[] {
  const counts = crossCounts(binning.bars, mask);
  return Array.from({ length: barCount(binning) }, (_, bar) => counts[256 * bar + 1]);
}

export function recordsInBars({ bars }: Binning, wanted: readonly number[]): Uint8Array {
  const flags = new Uint8Array(256);
  for (const bar of wanted) flags[bar] = 1;
  const mask = new Uint8Array(bars.length);
  for (let record = 0; record < bars.length; record++) mask[record] = flags[bars[record]];
  return mask;
}

/** The filter that keeps the bars `from` to `to`, in either order. An end of the axis sets no limit. */
export function rangeOfBars(axis: NumberAxis, from: number, to: number): { min?: number; max?: number } {
  const [first, end] = [Math.min(from, to), Math.max(from, to) + 1];
  return {
    min: first > 0 ? axis.edges[first] : undefined,
    max: end < axis.edges.length - 1 ? axis.greatest[end - 1] : undefined,
  };
}

/** Whether a list leaves some of a column's values out. */
export function isCutShort({ values, distinct }: CategoryAxis): boolean {
  return values.filter((value) => value !== null).length < distinct;
}

export function keeps(filter: Filter | undefined, value: string | null): boolean {
  if (!filter) return true;
  if ('values' in filter) return filter.values.includes(value);
  return value !== null && Number(value) >= (filter.min ?? -Infinity) && Number(value) <= (filter.max ?? Infinity);
}
