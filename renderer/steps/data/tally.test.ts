import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Column } from '../../../app/dataset/column.ts';
import { passes } from '../../../app/dataset/filter.ts';
import { binningOf, NO_BAR } from '../../../app/document/window/histogram.ts';
import { barsBySplit, rangeOfBars, recordsInBars, selectedByBar } from './tally.ts';

const numbers = (values: number[]): Column => ({ type: 'number', values: Float64Array.from(values) });

test('categories are counted by split and by selection, the commonest first and the missing last', () => {
  const binning = binningOf({ type: 'text', values: ['a', 'b', 'b', '', 'b'] });
  expect(binning.axis).toEqual({ type: 'category', values: ['b', 'a', null], distinct: 2, numeric: false });
  const bars = barsBySplit(binning, { names: ['train', 'valid', 'test'], split: Uint8Array.of(0, 0, 2, 255, 2) });
  expect(bars.map(({ parts }) => parts.map(({ name, count }) => `${name} ${count}`))).toEqual([
    ['train 1', 'test 2'],
    ['train 1'],
    ['dropped 1'],
  ]);
  expect(selectedByBar(binning, Uint8Array.of(1, 1, 0, 0, 1))).toEqual([2, 1, 0]);
});

test('a 0/1 label is two categories, and a constant or empty column has no axis to divide', () => {
  expect(binningOf(numbers([1, 0, 1])).axis).toMatchObject({ values: ['0', '1'] });
  expect(binningOf(numbers([5, 5, NaN])).axis).toMatchObject({ values: ['5', null] });
  expect(binningOf(numbers([])).axis).toMatchObject({ values: [] });
});

test('a brush keeps exactly the records of the bars under it', () => {
  const distinct = fc.uniqueArray(fc.integer({ min: -3000, max: 3000 }), { minLength: 8 });
  fc.assert(
    fc.property(distinct, fc.constantFrom(1, 10, 1000), fc.nat(), fc.nat(), (whole, divisor, a, b) => {
      const column = numbers([...whole.map((value) => value / divisor), NaN]);
      const binning = binningOf(column);
      const { axis, bars } = binning;
      if (axis.type !== 'number') throw new Error('Eight distinct numbers need an axis.');
      expect(bars.at(-1)).toBe(NO_BAR);
      whole.forEach((value, record) => {
        expect(value / divisor).toBeGreaterThanOrEqual(axis.edges[bars[record]]);
        expect(value / divisor).toBeLessThan(axis.edges[bars[record] + 1]);
      });
      const [from, to] = [a, b].map((bar) => bar % (axis.edges.length - 1));
      const under = Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => Math.min(from, to) + i);
      expect(passes({ column: 'x', ...rangeOfBars(axis, from, to) }, column)).toEqual(recordsInBars(binning, under));
    }),
    { seed: 1, numRuns: 400 },
  );
});
