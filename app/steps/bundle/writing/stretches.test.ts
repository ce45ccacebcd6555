import { expect, test } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import { cutStretches } from './stretches.ts';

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
