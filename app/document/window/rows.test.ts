import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedRecords } from './rows.ts';

test('records sort as a stable comparison sort has them, with missing values last in both directions', () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());
  fc.assert(
    fc.property(fc.array(value), fc.boolean(), (values, descending) => {
      const present = [...values.keys()].filter((record) => !Number.isNaN(values[record]));
      const compare = (a: number, b: number) => Number(values[a] > values[b]) - Number(values[a] < values[b]);
      present.sort((a, b) => (descending ? compare(b, a) : compare(a, b)));
      const expected = [...present, ...[...values.keys()].filter((record) => Number.isNaN(values[record]))];
      expect([...sortedRecords({ type: 'number', values: Float64Array.from(values) }, descending)]).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
  expect([...sortedRecords({ type: 'text', values: ['b', '', 'a', 'b'] }, true)]).toEqual([0, 3, 2, 1]);
});
