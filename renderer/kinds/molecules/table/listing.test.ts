import { expect, it } from 'vitest';
import { listRecords, reaching } from './listing.ts';

const values = Float32Array.of(2, NaN, 5, 2, NaN);

it('sorts with gaps last and equals in source order, in both directions', () => {
  expect(listRecords({ length: 5, sortBy: { values, descending: false } })).toEqual(Uint32Array.of(0, 3, 2, 1, 4));
  expect(listRecords({ length: 5, sortBy: { values, descending: true } })).toEqual(Uint32Array.of(2, 0, 3, 1, 4));
});

it('keeps the order of a column under a mask', () => {
  const listing = { length: 5, order: Uint32Array.of(4, 2, 0), mask: Uint8Array.of(1, 1, 0, 1, 1) };
  expect(listRecords(listing)).toEqual(Uint32Array.of(4, 0));
});

it('counts a similarity that equals the threshold', () => {
  expect(reaching(Float32Array.of(0.7, 0.69, 0), 0.7)).toEqual(Uint8Array.of(1, 0, 0));
});
