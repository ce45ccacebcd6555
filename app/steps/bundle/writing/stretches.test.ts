import { expect, test } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import { cutRuns, cutStretches } from './stretches.ts';

const MIB = 2 ** 20;

test('a stretch holds 32 MiB at most, unless one record is larger', () => {
  const sizes = [10, 10, 10, 10, 100, 1, 1].map((size) => size * MIB);
  const stretches = cutStretches(rowRange(0, sizes.length), (record) => sizes[record]);
  expect(stretches.map(({ start, end }) => `${start}-${end}`)).toEqual(['0-3', '3-4', '4-5', '5-7']);
});

test('dropped records count for nothing', () => {
  expect(cutStretches(Uint32Array.of(3, 90, 91, 500), () => 1, 3)).toEqual([
    { number: 0, start: 3, end: 92, bytes: 3 },
    { number: 1, start: 500, end: 501, bytes: 1 },
  ]);
});

test('each run of members is cut by what its own take', () => {
  const runs = [
    { count: 5, bytes: 10, most: Infinity },
    { count: 0, bytes: 0, most: Infinity },
    { count: 3, bytes: 2 ** 24, most: 9 },
    { count: 2, bytes: 10, most: 1 },
  ];
  const stretches = cutRuns(runs, 0.5, 4);
  expect(stretches.map(({ start, end }) => `${start}-${end}`).join(' ')).toBe('0-4 4-5 5-7 7-8 8-9 9-10');
  expect(stretches[0].bytes).toBe(20);
});
