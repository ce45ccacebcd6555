import { expect, it } from 'vitest';
import { contextOf, type MadeUp, pointSimilarity, times } from '../split/madeUp.testing.ts';
import { splitOf } from '../split/split.ts';
import { auditOf, leakageOf } from './audit.ts';
import { neighbourhoodOf } from './neighbourhood.ts';
import { priceCurve } from './price.ts';
import { auditPage } from './report/report.ts';

const data: MadeUp = {
  length: 8,
  ids: ['<script>alert(1)</script>', ...times(7, (i) => `r${i + 1}`)],
  similarity: pointSimilarity([0, 5, 10, 0, 5.25, 10.75, 10.125, 0.375]),
  columns: {
    set: ['train', 'train', 'train', 'test', 'test', 'test', 'test', 'valid'],
    y: [1, 0, 1.5, 4, 0, 1.5, 5.5, 0],
    donor: ['a', 'b', 'b', 'b', 'c', 'c', 'c', 'a'],
  },
  labels: ['y'],
};
const given = { splitColumn: 'set' };

it('finds what can be worked out by hand', async () => {
  const audit = await auditOf(contextOf(data, given));
  expect(audit.leakage).toEqual({ threshold: 0.5, crossPairs: 5, testWithTrainNeighbour: 0.75 });
  expect(audit.between.map(({ pairs }) => pairs)).toEqual([1, 3, 1]);
  expect(
    audit.worstPairs.slice(0, 3).map(({ first, second, similarity }) => [first.index, second.index, similarity]),
  ).toEqual([
    [3, 0, 1],
    [6, 2, 0.875],
    [4, 1, 0.75],
  ]);
  expect(audit.nearest?.counts.flatMap((count, bin) => times(count, () => bin / 20))).toEqual([0.25, 0.75, 0.85, 0.95]);
  expect(audit.nearest?.median).toBe(0.8125);
  expect(audit.duplicates).toMatchObject({ groups: 1, records: 2, acrossSplits: 1, conflicting: 1 });
  // The copies miss by 3, 0, 0 and 4.
  expect(audit.memoriser).toMatchObject([{ metric: 'rmse', score: 2.5 }]);
});

it('says nothing of test and train where nothing is in train', async () => {
  const audit = await auditOf(contextOf({ ...data, files: { 'val.csv': 3, 'test.csv': 5 } }, { method: 'column' }));
  expect(audit.verdict.sentence).toBe('4 pairs of neighbours lie in different splits.');
  expect(audit.warnings).toContainEqual(expect.stringMatching(/^No record is in train.*--file-splits/));
  expect(auditPage(audit, 'both')).not.toContain('has a neighbour in train');
});

it('counts cells of one group as neighbours', async () => {
  const { leakage, sharedGroups } = await auditOf(
    contextOf({ ...data, similarity: { type: 'groups', columns: ['donor'] } }, given),
  );
  expect(leakage).toEqual({ threshold: null, crossPairs: 3, testWithTrainNeighbour: 0.25 });
  expect(sharedGroups?.examples).toEqual([
    { name: 'b', sizes: [2, 0, 1] },
    { name: 'a', sizes: [1, 1, 0] },
  ]);
});

it('shows that a random split flatters a memoriser', async () => {
  const series = times(600, (i) => Math.floor(i / 6));
  const clumps = {
    length: 600,
    similarity: pointSimilarity(series),
    columns: { y: series.map((i) => i % 2) },
    labels: ['y'],
  };
  const { memoriser } = await auditOf(contextOf(clumps, { method: 'similarity' }));
  expect(memoriser).toMatchObject([{ metric: 'auroc', score: 0.5, random: 1 }]);
});

it('measures leakage unasked only where the method has the neighbours', async () => {
  expect(await leakageOf(contextOf(data), false)).toBeUndefined();
  expect(await leakageOf(contextOf(data, { method: 'similarity' }), false)).toMatchObject({ crossPairs: 0 });
});

it('prices each threshold at what the split then drops', async () => {
  const chain = { length: 300, similarity: pointSimilarity(times(300, (i) => i / 8)) };
  const curve = await priceCurve(contextOf(chain, { folds: 2 }));
  // One cut through the chain loses the records within reach: 4 at 0.5, 2 at 0.75, none at 0.9.
  for (const [threshold, dropped] of [
    [0.5, 4],
    [0.75, 2],
    [0.9, 0],
  ]) {
    expect(curve).toContainEqual({ threshold, dropped, fits: true });
    expect((await splitOf(contextOf(chain, { method: 'similarity', folds: 2, threshold }))).sizes.dropped).toBe(
      dropped,
    );
  }
});

it("lists a record's nearest, past the threshold too", async () => {
  const { neighbours } = await neighbourhoodOf(contextOf(data, given), 5, 2);
  expect(neighbours).toEqual([
    { index: 6, id: 'r6', split: 'test', similarity: 0.375 },
    { index: 2, id: 'r2', split: 'train', similarity: 0.25 },
  ]);
});

it('writes a page that holds names as text and fetches nothing', async () => {
  const page = auditPage(await auditOf(contextOf(data, given)), '<img src=x>.csv');
  expect(page).toContain('&#60;script&#62;alert(1)');
  expect(page).not.toMatch(/<script|<img|<link|url\(|https?:/);
});
