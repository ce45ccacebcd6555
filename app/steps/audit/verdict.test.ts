import { describe, expect, it } from 'vitest';
import type { SecondLook } from '../../dataset/similarity.ts';
import { contextOf, pointSimilarity, times } from '../split/madeUp.testing.ts';
import { splitOf } from '../split/split.ts';
import { auditOf } from './audit.ts';

const loners = { length: 1000, similarity: pointSimilarity(times(1000, (i) => 2 * i)) };

describe('a verdict', () => {
  it('is sound where no neighbours are parted, and withheld where nothing is held out', async () => {
    expect((await auditOf(contextOf(loners))).verdict.outcome).toBe('sound');
    expect((await auditOf(contextOf(loners, { fractions: [1, 0, 0] }))).verdict.outcome).toBe('withheld');
    expect((await auditOf(contextOf(loners, { fractions: [0.8, 0.2] }))).verdict.outcome).toBe('sound');
  });

  it('is withheld for one cluster of everything, and the lowest threshold that parts it is named', async () => {
    // Ten knots of equal points, 1/32 apart: all are neighbours at 0.7, and no two knots above 0.96875.
    const tangle = { length: 50, similarity: pointSimilarity(times(50, (i) => (i % 10) / 32)) };
    const { verdict, warnings } = await auditOf(contextOf(tangle, { method: 'leak-free', folds: 10 }));
    expect(verdict.outcome).toBe('withheld');
    expect(warnings[0]).toContain('The lowest threshold that gives the sizes is 0.97, which drops 0 records.');
  });

  it('says how many held-out records the second look left out', async () => {
    const secondLook: SecondLook = {
      ...{ finds: 'a region', remedy: '', affordable: () => 150 },
      nearest: async (queries) => ({
        target: new Int32Array(queries.length).fill(-1),
        similarity: new Float32Array(queries.length),
      }),
    };
    const { verdict } = await auditOf(contextOf({ ...loners, similarity: { ...loners.similarity, secondLook } }));
    expect(verdict.secondLook).toMatchObject({ looked: 150, of: 200, found: 0 });
    expect(verdict.unchecked).toEqual(['50 held-out records that the second look had no time for']);
  });
});

describe('a representative split', () => {
  // 200 records with no neighbour, and 800 in knots of 40.
  const mixed = { length: 1000, similarity: pointSimilarity(times(1000, (i) => (i < 200 ? 2 * i : 500 + (i % 20)))) };

  it.each([1, 2, 3])('gives test its share of the records that have no neighbour, with seed %i', async (seed) => {
    const { split, sizes } = await splitOf(contextOf(mixed, { method: 'leak-free', seed }));
    expect(sizes).toEqual({ train: 800, valid: 100, test: 100, dropped: 0 });
    expect(split.subarray(0, 200).filter((part) => part === 2)).toHaveLength(20);
  });

  it('does not cut a cluster for the sake of size if that spoils the labels', async () => {
    // Twenty knots, of which each has one size. Two labels are too many for a cut to see.
    const knots = times(400, (i) => i % 20);
    const size = { unit: 'atoms', of: async () => knots };
    const columns = { y: knots.map((knot) => knot % 2), z: knots.map((knot) => knot % 2) };
    const data = { length: 400, similarity: { ...pointSimilarity(knots), size }, columns, labels: ['y', 'z'] };
    for (const seed of [1, 2]) {
      const { labels } = await splitOf(contextOf(data, { method: 'leak-free', seed }));
      expect(labels[0].counts.slice(1)).toEqual([
        [20, 20],
        [20, 20],
      ]);
    }
  });

  it('is asked for by the audit of one that is not', async () => {
    const columns = { set: times(1000, (i) => (i < 100 ? 'test' : 'train')) };
    const { makeup, warnings } = await auditOf(contextOf({ ...mixed, columns }, { splitColumn: 'set' }));
    expect(makeup?.rows.map(({ split, withoutNeighbour }) => [split, withoutNeighbour])).toEqual([
      ['all', 0.2],
      ['train', 1 / 9],
      ['test', 1],
    ]);
    expect(warnings).toContainEqual(expect.stringMatching(/^test is not like the data: 100% .* --representative/));
  });
});

it("gives the memoriser's accuracy the interval that arithmetic gives", async () => {
  // Each of 400 test records has one twin in train, and a quarter of them have its label.
  const columns = {
    set: times(800, (i) => (i < 400 ? 'train' : 'test')),
    y: times(800, (i) => (i < 400 ? 'abc'[i % 3] : 'abc'[(i - 400 + Number(i % 4 > 0)) % 3])),
  };
  const twins = { length: 800, similarity: pointSimilarity(times(800, (i) => 2 * (i % 400))), columns, labels: ['y'] };
  const [{ score, intervals }] = (await auditOf(contextOf(twins, { splitColumn: 'set' }))).memoriser;
  const reach = 1.96 * Math.sqrt((0.25 * 0.75) / 400);
  expect(score).toBe(0.25);
  expect(intervals.score).toEqual([expect.closeTo(0.25 - reach, 1.8), expect.closeTo(0.25 + reach, 1.8)]);
});
