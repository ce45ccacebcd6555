import { expect, test } from 'vitest';
import { fromHalf, HALF_MAX, toHalf } from './half.ts';

test('known values have their IEEE 754 bits', () => {
  expect([1, -2, HALF_MAX, 2 ** -14, 2 ** -24, Infinity, NaN].map(toHalf)).toEqual([
    0x3c00, 0xc000, 0x7bff, 0x400, 1, 0x7c00, 0x7e00,
  ]);
});

test('every float16 survives, and a tie between two goes to the even one', () => {
  const all = Array.from({ length: 0x7bff }, (_, bits) => bits);
  expect(all.filter((bits) => toHalf(fromHalf(bits)) !== bits)).toEqual([]);
  expect(all.filter((bits) => toHalf((fromHalf(bits) + fromHalf(bits + 1)) / 2) !== bits + (bits % 2))).toEqual([]);
});
