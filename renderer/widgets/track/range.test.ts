import { expect, test } from 'vitest';
import { formatRange, panned, parseRange, ticksOf, tileOf, zoomed } from './range.ts';

const range = { start: 1000, end: 2000 };

test('zooming keeps the anchor in place, and stops at the sequence and at 20 residues', () => {
  expect(zoomed(range, 0.5, 0.2, 9000)).toEqual({ start: 1100, end: 1600 });
  expect(zoomed(range, 100, 0.2, 9000)).toEqual({ start: 0, end: 9000 });
  expect(zoomed(range, 1e-9, 0.5, 9000)).toEqual({ start: 1490, end: 1510 });
});

test('panning stops at the ends', () => {
  expect(panned(range, -5, 9000)).toEqual({ start: 0, end: 1000 });
  expect(panned(range, 50, 9000)).toEqual({ start: 8000, end: 9000 });
});

test('a typed range counts from 1 and holds both ends', () => {
  expect(parseRange('chr1:1,001 - 2,000', range, 9000)).toEqual(range);
  expect(formatRange(range)).toBe('1,001-2,000');
  expect(parseRange('8001-99999', range, 9000)).toEqual({ start: 8000, end: 9000 });
  for (const text of ['9001', '5-2', 'x', '']) expect(parseRange(text, range, 9000)).toBeUndefined();
});

test('a tile covers its range, and stays the same through a small movement', () => {
  const tile = tileOf({ start: 5000.5, end: 5100.5 }, 9000);
  expect(tile).toEqual({ start: 4096, end: 5632 });
  expect(tileOf({ start: 4900, end: 5000 }, 9000)).toEqual(tile);
});

test('ticks are round', () => expect(ticksOf(range, 4)).toEqual([1500, 2000]));
