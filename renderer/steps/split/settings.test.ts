import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Description } from '../../../app/dataset/dataset.ts';
import { describePin, describeSettings, fractionsOf, percentsOf, switchTo, withPercent } from './settings.ts';

test('setting one share keeps the three at 100 and none below 0', () => {
  const percent = fc.integer({ min: 0, max: 100 });
  fc.assert(
    fc.property(percent, percent, fc.nat(2), percent, (a, b, part, wanted) => {
      const next = withPercent([Math.min(a, b), Math.abs(a - b), 100 - Math.max(a, b)], part, wanted);
      expect([next[part], next[0] + next[1] + next[2]]).toEqual([wanted, 100]);
      expect(Math.min(...next)).toBeGreaterThanOrEqual(0);
    }),
    { seed: 1 },
  );
  expect(withPercent([80, 10, 10], 0, 60)).toEqual([60, 20, 20]);
});

test('fractions and per cents convert without stray digits', () => {
  expect(percentsOf({ fractions: [0.93, 0.07] })).toEqual([93, 0, 7]);
  expect(fractionsOf([57, 14, 29])).toEqual([0.57, 0.14, 0.29]);
});

test('another method drops the options that only the last one read', () => {
  const columns = ['active', 'series'].map((name) => ({ name, type: 'category' }));
  const description = { kind: 'molecules', columns, labels: ['active'] } as Description;
  const ordered = { method: 'ordered', orderBy: 'date', seed: 3 } as const;
  const grouped = { ...ordered, ...switchTo('group', ordered, description) };
  expect(grouped).toEqual({ method: 'group', groupBy: 'series', seed: 3 });
  expect({ ...grouped, ...switchTo('scaffold', grouped, description) }).toEqual({ method: 'scaffold', seed: 3 });
});

test("the user's own split is looked for in the files' names, then in a column, and is forgotten with its method", () => {
  const described = (paths: string[], ...names: string[]) =>
    ({
      sources: paths.map((path) => ({ path })),
      columns: names.map((name) => ({ name, type: 'category' })),
      labels: [] as string[],
    }) as Description;
  const given = (description: Description) => switchTo('column', {}, description);
  expect(given(described(['test.fa', 'train.fa'], 'fold'))).toEqual({
    method: 'column',
    fileSplits: ['test', 'train'],
  });
  expect(given(described(['a.fa', 'b.fa'], 'fold'))).toEqual({ method: 'column', splitColumn: 'fold' });
  const cleaned = { ...given(described(['a.fa', 'b.fa'])), clean: true };
  expect(cleaned.fileSplits).toEqual(['train', 'test']);
  expect({ ...cleaned, ...switchTo('random', cleaned, described([])) }).toEqual({ method: 'random' });
});

test('settings and pins are put into few words', () => {
  expect(describeSettings({ method: 'similarity', threshold: 0.5, folds: 5, seed: 7 })).toBe(
    'similarity 0.5, 5 folds, seed 7',
  );
  const within = { column: 'type', values: ['B'] };
  expect(describePin({ column: 'drug', values: ['x', 'y'], within, split: 'test' }, 'cell')).toBe(
    'drug = x and y within type = B',
  );
});
