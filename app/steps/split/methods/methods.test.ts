import { describe, expect, it } from 'vitest';
import { DROPPED, recordsOf } from '../../../dataset/assignment.ts';
import { sha256 } from '../../../runtime/hash.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { contextOf, type MadeUp, pointSimilarity, type Settings, spansFrom, times } from '../madeUp.testing.ts';
import { methods } from '../options.ts';
import { reasonFor, type Split, splitOf } from '../split.ts';

const run = (data: MadeUp, settings: Settings, filters: unknown[] = []): Promise<Split> =>
  splitOf(contextOf(data, settings, filters));
const groupsOfSizes = (sizes: number[]): MadeUp => {
  const group = sizes.flatMap((size, i) => times(size, () => i));
  return { length: group.length, columns: { group } };
};

describe('sizes', () => {
  it.each([
    [{}, { train: 800, valid: 100, test: 100 }],
    [{ fractions: [0.75, 0.25] }, { train: 750, valid: 0, test: 250 }],
    [{ fractions: [0.9, 0.1, 0] }, { train: 900, valid: 100, test: 0 }],
    [{ folds: 3 }, { fold0: 334, fold1: 333, fold2: 333 }],
  ])('are exact for %j', async (settings, sizes) => {
    expect(await run({ length: 1000 }, settings)).toMatchObject({ sizes: { ...sizes, dropped: 0 }, warnings: [] });
  });

  it('are reached when only one packing of the groups gives them', async () => {
    const { sizes } = await run(groupsOfSizes([310, 290, 200, 63, 37, 55, 45]), { groupBy: 'group' });
    expect(sizes).toEqual({ train: 800, valid: 100, test: 100, dropped: 0 });
  });

  it('leave no split empty if that can be helped, and say why they are off', async () => {
    const { sizes, warnings } = await run(groupsOfSizes([50, 30, 20]), { groupBy: 'group' });
    expect([sizes.train, sizes.valid * sizes.test]).toEqual([50, 600]);
    expect(warnings[0]).toContain('the largest of 3 holds 50%');
    expect((await run(groupsOfSizes([9]), { groupBy: 'group' })).warnings[0]).toMatch(/^valid and test are empty/);
  });

  it('must be asked for in one way that adds up', async () => {
    await expect(run({ length: 9 }, { fractions: [0.8, 0.3] })).rejects.toThrow('add up to 1.1');
    await expect(run({ length: 9 }, { fractions: [0.8, 0.2], folds: 2 })).rejects.toThrow('Choose one');
  });

  it('count only the records that pass the filters', async () => {
    const result = await run({ length: 200, columns: { x: times(200, (i) => i) } }, {}, [{ column: 'x', min: 100 }]);
    expect(result.sizes).toEqual({ train: 80, valid: 10, test: 10, dropped: 100 });
    expect(reasonFor(result, 99)).toBe('fails a filter');
  });
});

describe('labels', () => {
  it('are balanced over several tasks with gaps', async () => {
    const random = seededRandom(1);
    const task = (rate: number) => times(3000, () => (random() < 0.3 ? null : Number(random() < rate)));
    const columns = { a: task(0.03), b: task(0.1), c: task(0.5), d: task(0.05) };
    const { labels, sizes } = await run(
      { length: 3000, columns, labels: Object.keys(columns) },
      { method: 'stratified' },
    );
    expect(Math.abs(sizes.test - 300)).toBeLessThanOrEqual(2);
    for (const { counts } of labels) {
      const positives = counts[0][1] + counts[1][1] + counts[2][1];
      expect(Math.abs(counts[2][1] - positives / 10)).toBeLessThanOrEqual(1);
    }
  });

  it('are balanced by quantiles when they are measurements', async () => {
    const { split } = await run({ length: 1000, columns: { y: times(1000, (i) => (i * i) / 7) } }, { stratify: ['y'] });
    const test = recordsOf({ names: [], split }, 2);
    expect(times(10, (decile) => test.filter((record) => Math.floor(record / 100) === decile).length)).toEqual(
      times(10, () => 10),
    );
  });

  it('put a rare class in every split, or say that one lacks it', async () => {
    const rare = (count: number): MadeUp => ({ length: 100, columns: { y: times(100, (i) => Number(i < count)) } });
    expect((await run(rare(3), { stratify: ['y'] })).labels[0].counts.map(([, positives]) => positives)).toEqual([
      1, 1, 1,
    ]);
    expect((await run(rare(1), { stratify: ['y'] })).warnings[1]).toMatch(
      /^test lacks a class: it has no record with y = 1/,
    );
  });
});

describe('pins', () => {
  const cells: MadeUp = {
    length: 600,
    columns: {
      donor: times(600, (i) => `D${i % 10}`),
      type: times(600, (i) => (i < 300 ? 'B' : 'T')),
      drug: times(600, (i) => (i % 300 < 30 ? 'LPS' : 'none')),
    },
  };

  it('keep a fixed test set exactly, while the seed draws train and valid again', async () => {
    const pins = [{ records: [[0, 95]] as [number, number][], split: 'test' }];
    const [a, b] = await Promise.all([1, 2].map((seed) => run({ length: 1000 }, { pins, seed })));
    for (const result of [a, b]) expect([...recordsOf(result, 2)]).toEqual(times(95, (i) => i));
    expect(a.split).not.toEqual(b.split);
  });

  it('hold out a perturbation within a cell type, through all donors', async () => {
    const pins = [{ column: 'drug', values: ['LPS'], within: { column: 'type', values: ['B'] }, split: 'test' }];
    const result = await run(cells, { groupBy: 'donor', fractions: [0.9, 0.1, 0], pins });
    expect([...recordsOf(result, 2)]).toEqual(times(30, (i) => i));
    expect(result.warnings).toContainEqual(expect.stringMatching(/^The pins divide 10 groups/));
  });

  it('that cannot hold are refused', async () => {
    const apart = ['train', 'test'].map((split, i) => ({
      records: [[10 * i, 10 * i + 1]] as [number, number][],
      split,
    }));
    await expect(run(cells, { groupBy: 'donor', pins: apart })).rejects.toThrow(
      /index 0 is pinned to train .* index 10 to test, but they are in one group of "donor"/,
    );
    await expect(run(cells, { pins: [{ column: 'donor', values: ['D77'], split: 'test' }] })).rejects.toThrow(
      'No record has "D77"',
    );
    await expect(run(cells, { folds: 3, pins: apart })).rejects.toThrow('the splits are fold0, fold1 and fold2');
  });
});

describe('similarity', () => {
  it('cuts a chain at its thin places', async () => {
    // Ten clumps of 30, each joined to the next by one record.
    const points = times(309, (i) => 0.8 * Math.floor(i / 31) + (i % 31 === 30 ? 0.4 : 0));
    const { split, sizes } = await run(
      { length: 309, similarity: pointSimilarity(points) },
      { method: 'similarity', folds: 5 },
    );
    expect(sizes.dropped).toBe(4);
    expect([...recordsOf({ names: [], split }, DROPPED)]).toEqual([61, 123, 185, 247]);
  });

  it('drops nothing from a cluster that cannot be cut, and says so', async () => {
    const points = times(100, (i) => (i < 94 ? 0 : i));
    const { sizes, warnings } = await run(
      { length: 100, similarity: pointSimilarity(points) },
      { method: 'similarity' },
    );
    expect(sizes).toEqual({ train: 94, valid: 3, test: 3, dropped: 0 });
    expect(warnings[0]).toContain('too dense to cut');
  });

  it('gives test clusters of all sizes, not only lone records', async () => {
    const points = [...times(600, (i) => i), ...times(600, (i) => 1000 + Math.floor(i / 6))];
    const result = await run({ length: 1200, similarity: pointSimilarity(points) }, { method: 'similarity' });
    const clustered = recordsOf(result, 2).filter((record) => record >= 600).length;
    expect(clustered / result.sizes.test).toSatisfy((share: number) => share > 0.25 && share < 0.75);
  });
});

describe('windows', () => {
  const windows = (sequences: number, each: number): MadeUp => {
    const cutFrom = spansFrom(
      times(sequences * each, (i) => [Math.floor(i / each), 25 * (i % each), 25 * (i % each) + 100]),
    );
    return { length: sequences * each, kinship: { cutFrom } };
  };

  it('stay with their sequence where the sizes allow', async () => {
    const { split, sizes } = await run(windows(30, 20), {});
    expect(sizes).toEqual({ train: 480, valid: 60, test: 60, dropped: 0 });
    expect(split.every((part, i) => part === split[i - (i % 20)])).toBe(true);
  });

  it('go by stretches of one chromosome, at a small loss', async () => {
    const { sizes, warnings } = await run(windows(1, 20_000), {});
    expect(warnings).toEqual([]);
    expect(sizes.dropped).toBeLessThan(200);
  });
});

it('drops exactly the reads that straddle a border between splits', async () => {
  const spans = spansFrom(times(2000, (i) => [0, 10 * i, 10 * i + 35]));
  const { split } = await run(
    { length: 2000, similarity: { type: 'spans', spans } },
    { method: 'similarity', blockSize: 1000 },
  );
  const owner = (position: number): number => split[Math.min(1900, 100 * Math.floor(position / 1000))];
  expect([...split]).toEqual(times(2000, (i) => (owner(10 * i) === owner(10 * i + 34) ? owner(10 * i) : DROPPED)));
});

it('reads the usual names of splits, and no others', async () => {
  const given = (set: string[]) => run({ length: set.length, columns: { set } }, { splitColumn: 'SET' });
  expect([...(await given(['Train', 'VAL', 'validation', 'test', ''])).split]).toEqual([0, 1, 1, 2, DROPPED]);
  expect(await given(['1', '2', '5'])).toMatchObject({ sizes: { fold0: 1, fold1: 1, fold4: 1 } });
  await expect(given(['train', 'tset'])).rejects.toThrow('"tset" in the column "SET" of made-up.csv (index 1)');
  await expect(given(['train', 'fold1'])).rejects.toThrow('both');
});

// Saved recipes promise these bytes. They are a record of this release, not an independent truth.
it('gives the splits that it always has', async () => {
  const random = seededRandom(7);
  const group = times(900, () => Math.floor(200 * random() * random()));
  const data: MadeUp = {
    length: 900,
    columns: { group, y: times(900, () => Number(random() < 0.2)) },
    labels: ['y'],
    scaffolds: Int32Array.from(group),
    similarity: pointSimilarity(times(900, () => 40 * random())),
  };
  const recorded: Record<string, string> = {};
  for (const method of methods.filter((name) => name !== 'column')) {
    const { split } = await run(data, { method, groupBy: method === 'group' ? 'group' : undefined });
    recorded[method] = sha256(split).slice(0, 12);
  }
  expect(recorded).toMatchInlineSnapshot(`
    {
      "butina": "a721aa935284",
      "deepchem-scaffold": "5b9a3d9d6aef",
      "group": "9e6eaf78714c",
      "leak-free": "1a5fb9e2b4fc",
      "ordered": "3f672c9209c7",
      "random": "b8972f1db935",
      "scaffold": "9e6eaf78714c",
      "similarity": "dcc7e62e1138",
      "stratified": "b2c246bfab1d",
    }
  `);
});
