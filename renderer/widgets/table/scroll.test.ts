import { expect, test } from 'vitest';
import { offsetShowing, rowsInView, trackOf } from './scroll.ts';

test.each([100, 153_000, 1e6, 1e8])('the end of the scrollbar shows the last of %i rows', (rows) => {
  const { height, scale } = trackOf(rows, 26, 500);
  expect(height).toBeLessThan(2 ** 24);
  const offset = (height - 500) * scale;
  expect(offset + 500).toBeCloseTo(rows * 26, 3);
  const [start, end] = rowsInView(offset, rows, 26, 500);
  expect(end).toBe(rows);
  expect(end - start).toBeLessThan(30);
});

test('a list that fits is not scrolled', () => {
  expect(trackOf(3, 26, 500)).toEqual({ height: 78, lastOffset: 0, scale: 1 });
  expect(rowsInView(0, 0, 26, 500)).toEqual([0, 0]);
});

test('a row is brought into view by the shortest way', () => {
  expect([5, 12, 30].map((row) => offsetShowing(row, 100, 10, 50))).toEqual([50, 100, 260]);
});
