import { expect, it } from 'vitest';
import { auditOf } from '../../audit/audit.ts';
import { contextOf, type MadeUp } from '../madeUp.testing.ts';
import { splitOf } from '../split.ts';
import { groupsIn } from './grouping.ts';

const columns = {
  study: ['s1', 's1', 's1', 's2', 's2', 's2'],
  donor: ['d1', 'd1', 'd2', 'd1', 'd2', ''],
  set: ['train', 'train', 'train', 'test', 'test', 'test'],
};
const data: MadeUp = { length: 6, files: { 'a.h5ad': 3, 'b.h5ad': 3 }, columns };

it('makes a group of each pair of values', async () => {
  const { codes, categories } = await groupsIn(contextOf(data), 'Study, donor');
  expect(Array.from(codes, (code) => categories[code])).toEqual([
    ...['s1 / d1', 's1 / d1', 's1 / d2', 's2 / d1', 's2 / d2', undefined],
  ]);
  await expect(groupsIn(contextOf(data), 'study,patient')).rejects.toThrow('no column "patient"');
});

it('prefers a column whose own name has the comma', async () => {
  const own = contextOf({ ...data, columns: { ...columns, 'study,donor': columns.set } });
  expect((await groupsIn(own, 'study,donor')).categories).toEqual(['test', 'train']);
});

it('audits by them, and says once that a value in two files is one group', async () => {
  const by = (groupBy: string) =>
    auditOf(
      contextOf({ ...data, similarity: { type: 'groups', columns: [groupBy] } }, { splitColumn: 'set', groupBy }),
    );
  expect(await by('study,donor')).toMatchObject({ leakage: { crossPairs: 0 }, warnings: [] });
  const { leakage, warnings } = await by('donor');
  expect(leakage.crossPairs).toBe(3);
  expect(warnings).toEqual([
    expect.stringMatching(/^2 values of "donor" .* "d1" in a.h5ad and b.h5ad.* file,donor\.$/),
  ]);
});

it.each([
  [
    ['ctrl', 'A+ctrl', 'B+ctrl', 'A+B'],
    ['--controls to ctrl', '--combinations to "+"'],
  ],
  [['ctrl', 'A+ctrl', 'B+ctrl'], ['--controls to ctrl']],
  [
    ['non_targeting', 'A', 'B', 'A_B'],
    ['--controls to non_targeting', '--combinations to "_"'],
  ],
  [['CD4+ T', 'CD8+ T', 'CD4+CD25+', 'donor_1', 'donor_2'], []],
])('tells a screen by %j', async (condition, remedies) => {
  const screen = { length: condition.length, columns: { condition } };
  const { warnings } = await splitOf(contextOf(screen, { groupBy: 'condition' }));
  expect(warnings.flatMap((warning) => /--co.*(?=\.$)/.exec(warning) ?? [])).toEqual(remedies);
});
