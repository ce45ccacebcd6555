import { formatCount } from '../../../app/runtime/wording.ts';

/** Positions on a sequence, from 0 and without `end`. They may be fractions, so that movement is smooth. */
export interface Range {
  start: number;
  end: number;
}

const NARROWEST = 20;

export function spanOf({ start, end }: Range): number {
  return end - start;
}

/** The range of `span` from `start`, moved and narrowed as little as will fit it on the sequence. */
export function fitted(start: number, span: number, length: number): Range {
  const kept = Math.min(length, Math.max(NARROWEST, span));
  const from = Math.max(0, Math.min(length - kept, start));
  return { start: from, end: from + kept };
}

export function centred(position: number, span: number, length: number): Range {
  const kept = Math.max(NARROWEST, span);
  return fitted(position - kept / 2, kept, length);
}

/** Moves by a share of the range's width. */
export function panned(range: Range, share: number, length: number): Range {
  return fitted(range.start + share * spanOf(range), spanOf(range), length);
}

/** Widens by `factor`, keeping in place what lies at the share `anchor` of the width. */
export function zoomed(range: Range, factor: number, anchor: number, length: number): Range {
  const span = Math.max(NARROWEST, spanOf(range) * factor);
  return fitted(range.start + anchor * (spanOf(range) - span), span, length);
}

/** What a key does: arrows and page keys pan, plus and minus zoom. Undefined if it does nothing. */
export function moveByKey(
  { key, ctrlKey, metaKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey'>,
  length: number,
): ((range: Range) => Range) | undefined {
  const share = { ArrowLeft: -0.2, ArrowRight: 0.2, PageUp: -1, PageDown: 1, Home: -length, End: length }[key];
  const factor = { '+': 0.5, '=': 0.5, ArrowUp: 0.5, '-': 2, ArrowDown: 2 }[key];
  if (ctrlKey || metaKey || !(share ?? factor)) return undefined;
  return (range) => (factor ? zoomed(range, factor, 0.5, length) : panned(range, share ?? 0, length));
}

/** What to fetch for a range: it and a margin, on a grid, so that small movements need nothing new. */
export function tileOf(range: Range, length: number): Range {
  const step = Math.max(512, 2 ** Math.ceil(Math.log2(spanOf(range) / 4)));
  return {
    start: Math.max(0, (Math.floor(range.start / step) - 1) * step),
    end: Math.min(length, (Math.ceil(range.end / step) + 1) * step),
  };
}

/** From 1 and with both ends, as people write it. */
export function formatRange({ start, end }: Range): string {
  return `${formatCount(Math.round(start) + 1)}-${formatCount(Math.round(end))}`;
}

/** "1,001-2,000", or one position to centre on at the present width. Undefined if it is neither, or off the end. */
export function parseRange(text: string, present: Range, length: number): Range | undefined {
  const match = /^(?:.*:)?(\d+)(?:(?:-|–|\.\.)(\d+))?$/.exec(text.replace(/[,\s]/g, ''));
  if (!match) return undefined;
  const first = Number(match[1]);
  if (first > length) return undefined;
  if (!match[2]) return centred(first - 0.5, Math.min(spanOf(present), 60), length);
  const last = Math.min(length, Number(match[2]));
  return last < first ? undefined : centred((first - 1 + last) / 2, last - first + 1, length);
}

/** Round positions, counted from 1, of which there are at most `most`. */
export function ticksOf(range: Range, most: number): number[] {
  const least = Math.max(1, spanOf(range) / most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const ticks = [];
  for (let tick = step * (Math.floor(range.start / step) + 1); tick <= range.end; tick += step) ticks.push(tick);
  return ticks;
}

/** The index of the first of some ascending values that is at least `value`. */
export function firstFrom(values: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] >= value) high = middle;
    else low = middle + 1;
  }
  return low;
}
