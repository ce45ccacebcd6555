import { expect, test } from 'vitest';
import { byCount, listing } from './listing.ts';

test('a listing keeps its order and obeys every mask', () => {
  expect(listing(4, undefined, [undefined])).toBeUndefined();
  expect(listing(4, undefined, [[0, 3, 0, 1]])).toEqual(Uint32Array.of(1, 3));
  expect(listing(4, Uint32Array.of(3, 2, 1, 0), [[1, 1, 0, 1], undefined, [1, 0, 1, 1]])).toEqual(Uint32Array.of(3, 0));
});

test('records with matches are ordered by how many', () => {
  expect(byCount(Uint32Array.of(10, 0, 2, 10, 1))).toEqual(Uint32Array.of(4, 2, 0, 3));
});
