import fc from 'fast-check';
import { expect, it } from 'vitest';
import { judgementIf } from '../../audit/verdict.ts';
import {
  closeness,
  contextOf,
  type MadeUp,
  overlap,
  pointSimilarity,
  type Settings,
  spansFrom,
} from '../madeUp.testing.ts';
import { reasonFor, splitOf } from '../split.ts';

async function namesOf(data: MadeUp, settings: Settings): Promise<string[]> {
  const split = await splitOf(contextOf(data, settings));
  return Array.from(split.split, (part, record) => split.names[part] ?? reasonFor(split, record));
}

const three = { length: 4, files: { 'a.csv': 2, 'b.csv': 1, 'c.csv': 1 } };

it('gives each file its split, in any spelling', async () => {
  expect(await namesOf(three, { fileSplits: ['Training', 'val', 'test'] })).toEqual([
    'train',
    'train',
    'valid',
    'test',
  ]);
  expect(await namesOf(three, { fileSplits: ['fold1', 'none', 'fold0'] })).toEqual([
    ...['fold1', 'fold1', 'has no split in the given assignment', 'fold0'],
  ]);
  expect((await splitOf(contextOf(three, { fileSplits: ['train', 'test', 'train'] }))).description).toBe(
    'The split was taken from the files: train from a.csv and c.csv; test from b.csv.',
  );
});

it.each<[Settings, string]>([
  [{ fileSplits: ['train', 'test'] }, '2 names for 3 files. Give one for each, in this order: a.csv, b.csv and c.csv'],
  [{ fileSplits: ['train', 'tset', 'test'] }, '"tset" in --file-splits'],
  [{ fileSplits: ['train', 'val', 'test'], splitColumn: 'set' }, 'both given'],
  [{ fileSplits: ['train', 'val', 'test'], method: 'random' }, 'makes a new one'],
  [{ clean: true, method: 'leak-free' }, 'makes a new one'],
  [{ clean: true }, 'tell no split'],
  [{ clean: true, fileSplits: ['fold0', 'fold1', 'fold2'] }, 'has folds'],
])('refuses %j', async (settings, message) => {
  await expect(namesOf(three, settings)).rejects.toThrow(message);
});

it('cleans by the names of the files, and keeps what was only near a record that went', async () => {
  const data = {
    length: 9,
    files: { 'train.csv': 5, 'val.csv': 2, 'test.csv': 2 },
    similarity: pointSimilarity([0.25, 0.875, 5, 9, 12, 0.5, 5.25, 0, 20]),
    kinship: { families: Int32Array.of(-1, -1, 0, 0, -1, -1, -1, -1, -1) },
  };
  expect(await namesOf(data, { clean: true })).toEqual([
    ...['has a neighbour in test', 'train', 'has a neighbour in valid', 'has a mate with a held-out neighbour'],
    ...['train', 'has a neighbour in test', 'valid', 'test', 'test'],
  ]);
  expect((await judgementIf(contextOf(data, { clean: true }), false))?.verdict.outcome).toBe('sound');
});

const record = fc.record({
  set: fc.constantFrom('train', 'train', 'train', 'valid', 'test', 'dropped'),
  ...{ at: fc.nat(80), length: fc.integer({ min: 1, max: 9 }), reference: fc.integer({ min: -1, max: 1 }) },
  ...{ family: fc.integer({ min: -1, max: 40 }), donor: fc.nat(20), batch: fc.nat(30) },
});

it.each(['pairs', 'spans', 'groups'] as const)('drops exactly the records that leak, for %s', async (type) => {
  const property = fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 30, size: 'max' }), async (rest) => {
    const records = [{ ...rest[0], set: 'test' }, ...rest];
    const spans = spansFrom(records.map(({ reference, at, length }) => [reference, at, at + length]));
    const same = (key: 'family' | 'donor' | 'batch', a: number, b: number) =>
      records[a][key] >= 0 && records[a][key] === records[b][key];
    const near = {
      pairs: (a: number, b: number) => closeness(records[a].at / 4, records[b].at / 4) >= 0.5,
      spans: (a: number, b: number) => overlap(spans, a, b),
      groups: (a: number, b: number) => same('donor', a, b) || same('batch', a, b),
    }[type];
    const expected: string[] = records.map(({ set }) => set);
    for (const [held, ...yielding] of [
      ['test', 'valid', 'train'],
      ['valid', 'train'],
    ]) {
      const open = [...records.keys()].filter((a) => yielding.includes(expected[a]));
      const leaking = open.filter((a) =>
        expected.some((set, b) => set === held && (near(a, b) || same('family', a, b))),
      );
      for (const a of open) if (leaking.some((b) => a === b || same('family', a, b))) expected[a] = 'dropped';
    }

    const data: MadeUp = {
      length: records.length,
      columns: {
        set: records.map(({ set }) => set),
        donor: records.map(({ donor }) => donor),
        batch: records.map(({ batch }) => batch),
      },
      kinship: { families: Int32Array.from(records, ({ family }) => family) },
      similarity: {
        pairs: pointSimilarity(records.map(({ at }) => at / 4)),
        spans: { type: 'spans' as const, spans },
        groups: { type: 'groups' as const, columns: ['donor', 'batch'] },
      }[type],
    };
    const context = contextOf(data, { splitColumn: 'set', clean: true });
    const { names, split } = await splitOf(context);
    expect(Array.from(split, (part) => names[part] ?? 'dropped')).toEqual(expected);
    expect((await judgementIf(context, false))?.leakage?.crossPairs).toBe(0);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
