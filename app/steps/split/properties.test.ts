import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DROPPED } from '../../dataset/assignment.ts';
import { InputError } from '../../runtime/errors.ts';
import { inlineMachine, Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { auditOf } from '../audit/audit.ts';
import {
  closeness,
  contextOf,
  type MadeUp,
  overlap,
  partedPairs,
  pointSimilarity,
  type Settings,
  spansFrom,
  times,
} from './madeUp.testing.ts';
import { clustersOf } from './methods/butina.ts';
import { keepsApart, methods } from './options.ts';
import { reasonFor, type Split, splitOf } from './split.ts';

/** CI tries six times as many cases as a plain `npm test`. */
const runs = (count: number) => ({ seed: 1, numRuns: process.env.ALIQUOT_THOROUGH ? count : Math.ceil(count / 6) });

const scenarios = fc.record({
  length: fc.integer({ min: 3, max: 160 }),
  data: fc.nat(),
  seed: fc.nat(),
  sizes: fc.constantFrom<Settings>(
    {},
    { fractions: [0.7, 0.3] },
    { fractions: [0.5, 0.5, 0] },
    { fractions: [0.6, 0.2, 0.2] },
    { folds: 2 },
    { folds: 5 },
  ),
  pins: fc.array(fc.tuple(fc.nat(), fc.nat(2)), { maxLength: 3 }),
  mates: fc.boolean(),
  grouped: fc.boolean(),
});

type Scenario = typeof scenarios extends fc.Arbitrary<infer T> ? T : never;

function build({ length, data, seed, sizes, pins, mates }: Scenario) {
  const random = seededRandom(data);
  const below = (limit: number): number => Math.floor(random() * limit);
  const extent = length / (1 + below(12));
  const groups = 1 + below(length);
  const points = times(length, () => below(100 * extent) / 100);
  const columns = {
    group: times(length, () => below(groups)),
    day: times(length, () => below(groups)),
    active: times(length, () => (below(6) === 0 ? null : Number(below(3) === 0))),
    potency: times(length, random),
    given: times(length, () => (sizes.folds ? `fold${below(sizes.folds)}` : ['train', 'valid', 'test'][below(3)])),
  };
  const families = mates ? Int32Array.from(columns.day, (_, record) => (record % 8 < 4 ? record >> 1 : -1)) : undefined;
  const spans = spansFrom(
    points.map((point) => [below(10) === 0 ? -1 : below(2), 100 * point, 100 * point + 1 + below(90)]),
  );
  const names = sizes.folds ? ['fold0', 'fold1', 'dropped'] : ['train', 'test', 'dropped'];
  const pinned = new Map(pins.map(([record, part]) => [1 + (record % (length - 1)), names[part]]));
  const madeUp: MadeUp = {
    ...{ length, columns, labels: data % 2 ? ['active'] : ['active', 'potency'], kinship: { families } },
    unreadable: [0],
    scaffolds: Int32Array.from(columns.group),
    similarity: pointSimilarity(points),
  };
  const settings: Settings = {
    ...sizes,
    seed,
    pins: Array.from(pinned, ([record, split]) => ({ records: [[record, record + 1]], split })),
  };
  const kin = (a: number, b: number): boolean =>
    families !== undefined && families[a] >= 0 && families[a] === families[b];
  return { madeUp, settings, columns, points, spans, pinned, kin };
}

/** Undefined where the pins ask for the impossible, which must be said in so many words. */
async function checkedSplit(
  madeUp: MadeUp,
  settings: Settings,
  pinned: Map<number, string>,
): Promise<Split | undefined> {
  let result;
  try {
    result = await splitOf(contextOf(madeUp, settings));
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    expect(String(error)).toMatch(pinned.size > 0 ? /pinned/ : /Every record/);
    return undefined;
  }
  const { split, names, sizes } = result;
  expect(split.length).toBe(madeUp.length);
  expect(Object.values(sizes).reduce((sum, size) => sum + size)).toBe(madeUp.length);
  expect(
    [...split.keys()].filter((record) => (split[record] === DROPPED) !== (reasonFor(result, record) !== '')),
  ).toEqual([]);
  expect(reasonFor(result, 0)).toBe('line 2 is garbled');
  for (const [record, name] of pinned) expect(names[split[record]] ?? 'dropped').toBe(name);
  if (pinned.size === 0) names.forEach((name, part) => expect(result.asked[part] > 0 || sizes[name] === 0).toBe(true));
  const threaded = await splitOf(contextOf(madeUp, settings, [], new Job(inlineMachine(undefined, 7))));
  expect(threaded.split).toEqual(split);
  return result;
}

// DeepChem's split takes neither pins nor folds. The conformance suite compares it with DeepChem.
describe.each(methods.filter((method) => method !== 'deepchem-scaffold'))('the %s method', (method) => {
  it('places each record once, keeps its groups whole, holds pins and ignores the threads', () =>
    fc.assert(
      fc.asyncProperty(scenarios, async (scenario) => {
        const { madeUp, settings, columns, points, pinned, kin } = build(scenario);
        const groupBy = method === 'group' || (keepsApart(method) && scenario.grouped) ? 'group' : undefined;
        const all = { ...settings, method, groupBy, orderBy: 'day', splitColumn: 'given' };
        const result = await checkedSplit(madeUp, all, pinned);
        if (!result) return;
        const { split, names } = result;
        const sameGroup = (a: number, b: number): boolean => columns.group[a] === columns.group[b];
        const near = (a: number, b: number): boolean => closeness(points[a], points[b]) >= 0.5;

        if (method !== 'column') expect(partedPairs(split, kin)).toEqual([]);
        const divided = result.warnings.some((warning) => warning.startsWith('The pins divide'));
        if (method === 'scaffold' || (groupBy && !divided)) expect(partedPairs(split, sameGroup)).toEqual([]);
        if (keepsApart(method)) expect(partedPairs(split, near)).toEqual([]);
        if (method === 'butina') {
          const clusters = await clustersOf(contextOf(madeUp, all));
          expect(partedPairs(split, (a, b) => clusters[a] === clusters[b])).toEqual([]);
        }
        if (method === 'ordered' && !scenario.mates) {
          const unpinned = split.map((part, record) => (pinned.has(record) ? DROPPED : part));
          expect(
            partedPairs(unpinned, (a, b) => (columns.day[a] - columns.day[b]) * (split[a] - split[b]) <= 0),
          ).toEqual([]);
        }
        if (method === 'column') {
          split.forEach((part, record) =>
            expect(record === 0 || pinned.has(record) || names[part] === columns.given[record]).toBe(true),
          );
        }
        const { leakage } = await auditOf(contextOf(madeUp, all));
        expect(leakage.crossPairs).toBe(partedPairs(split, near).length);
      }),
      // It runs the code of the similarity method, more slowly.
      method === 'leak-free' ? runs(10) : runs(30),
    ));

  it('moves no record for an unreadable one', () =>
    fc.assert(
      fc.asyncProperty(scenarios, async (scenario) => {
        const { madeUp, settings, columns, points } = build({ ...scenario, pins: [], mates: false });
        const all = {
          ...settings,
          method,
          groupBy: method === 'group' ? 'group' : undefined,
          orderBy: 'day',
          splitColumn: 'given',
        };
        const without: MadeUp = {
          length: madeUp.length - 1,
          labels: madeUp.labels,
          columns: Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values.slice(1)])),
          scaffolds: madeUp.scaffolds?.slice(1),
          similarity: pointSimilarity(points.slice(1)),
        };
        expect((await splitOf(contextOf(madeUp, all))).split.slice(1)).toEqual(
          (await splitOf(contextOf(without, all))).split,
        );
      }),
      runs(8),
    ));
});

it('drops for similarity only records with neighbours in two splits', () =>
  fc.assert(
    fc.asyncProperty(scenarios, async (scenario) => {
      const { madeUp, settings, points } = build({ ...scenario, pins: [], mates: false });
      const { split } = await splitOf(contextOf(madeUp, { ...settings, method: 'similarity' }));
      for (let record = 1; record < split.length; record++) {
        const around = split.filter(
          (part, other) => part !== DROPPED && closeness(points[record], points[other]) >= 0.5,
        );
        expect(new Set(around).size > 1).toBe(split[record] === DROPPED);
      }
    }),
    runs(30),
  ));

it('parts no overlapping reads or mates, and counts those that a random split parts', () =>
  fc.assert(
    fc.asyncProperty(scenarios, async (scenario) => {
      const { madeUp, settings, spans, pinned, kin } = build(scenario);
      const reads: MadeUp = { ...madeUp, similarity: { type: 'spans', spans } };
      const related = (a: number, b: number): boolean => kin(a, b) || overlap(spans, a, b);
      const result = await checkedSplit(
        reads,
        { ...settings, method: 'similarity', blockSize: scenario.grouped ? 50 : undefined },
        pinned,
      );
      if (result) expect(partedPairs(result.split, related)).toEqual([]);

      const context = contextOf(reads, { splitColumn: 'given' });
      const [{ split, names }, { leakage, exposed }] = [await splitOf(context), await auditOf(context)];
      const pairs = partedPairs(split, related);
      expect(leakage.crossPairs).toBe(pairs.length);
      const held = pairs.flatMap(([a, b]) =>
        names[0] === 'fold0' ? [a, b] : split[a] === 0 ? [b] : split[b] === 0 ? [a] : [],
      );
      expect(exposed.reduce((sum, { withNeighbour }) => sum + withNeighbour, 0)).toBe(new Set(held).size);
    }),
    runs(30),
  ));

it.each(['random', 'stratified', 'group', 'ordered', 'similarity'] as const)(
  'parts no overlapping windows by the %s method',
  (method) =>
    fc.assert(
      fc.asyncProperty(scenarios, async (scenario) => {
        const { madeUp, settings, spans, pinned } = build({ ...scenario, mates: false });
        const groupBy = method === 'group' ? 'group' : undefined;
        const result = await checkedSplit(
          { ...madeUp, kinship: { cutFrom: spans } },
          { ...settings, method, groupBy },
          pinned,
        );
        if (result) expect(partedPairs(result.split, (a, b) => overlap(spans, a, b))).toEqual([]);
      }),
      runs(15),
    ),
);
