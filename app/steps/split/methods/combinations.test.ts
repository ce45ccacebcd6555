import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../runtime/random.ts';
import { auditOf } from '../../audit/audit.ts';
import { neighbourhoodOf } from '../../audit/neighbourhood.ts';
import { contextOf, partedPairs, type Settings, times } from '../madeUp.testing.ts';
import { reasonFor, splitOf } from '../split.ts';

function screen(condition: string[], settings: Settings, set: string[] = condition) {
  return contextOf(
    { length: condition.length, columns: { condition, set }, similarity: { type: 'groups', columns: ['condition'] } },
    { groupBy: 'condition', controls: ['ctrl'], combinations: '+', ...settings },
  );
}

const genesOf = (value: string): string[] => value.split('+').filter((gene) => gene !== 'ctrl' && gene !== '');
const share = (a: string, b: string): boolean => genesOf(a).some((gene) => genesOf(b).includes(gene));

async function splitsOf(condition: string[], settings: Settings) {
  const found = await splitOf(screen(condition, settings));
  const of = (value: string) => found.split.filter((_, record) => condition[record] === value);
  const controls = found.names.map((_, part) => of('ctrl').filter((its) => its === part).length);
  return { ...found, of: (value: string) => [...new Set(of(value))].map((part) => found.names[part]), controls };
}

const repeated = (values: string[], count: number): string[] => values.flatMap((value) => times(count, () => value));
const singles = (count: number): string[] => times(count, (gene) => `G${gene}+ctrl`);
/** Each gene is combined with the next, so that all are linked. */
const ring = [...singles(40), ...times(40, (gene) => `G${gene}+G${(gene + 1) % 40}`)];
const ringed = [...repeated(ring, 5), ...repeated(['ctrl'], 100)];

it('divides the controls as it does the rest, and knows a perturbation however it is written', async () => {
  const condition = [
    ...repeated(singles(18), 10),
    ...repeated(['A+B', 'B + A', 'C', 'ctrl+C'], 5),
    ...repeated(['ctrl'], 50),
  ];
  const { sizes, controls, of } = await splitsOf(condition, { method: 'group' });
  expect(sizes).toEqual({ train: 200, valid: 25, test: 25, dropped: 0 });
  expect(controls).toEqual([40, 5, 5]);
  expect([...of('A+B'), ...of('C')]).toEqual([...of('B + A'), ...of('ctrl+C')]);
  const pins = [{ column: 'condition', values: ['ctrl'], split: 'train' }];
  expect((await splitsOf(condition, { pins })).controls).toEqual([50, 0, 0]);
});

it('cuts a ring of combinations in few places', async () => {
  const found = await splitsOf(ringed, { method: 'leak-free' });
  expect(partedPairs(found.split, (a, b) => share(ringed[a], ringed[b]))).toEqual([]);
  expect(found.dropped).toMatchObject([{ reason: 'combines perturbations that are in different splits' }]);
  // Valid and test are an arc each, with two ends of five cells.
  expect(found.sizes.dropped).toBeLessThanOrEqual(20);
  expect(found.warnings).toEqual([]);
});

it('reaches the sizes where every gene is combined with every other', async () => {
  const all = times(30, (a) => times(a + 1, (b) => `G${a}+G${b}`)).flat();
  const { sizes } = await splitsOf([...all, 'ctrl'], { method: 'leak-free', folds: 3 });
  // Ten genes in each, alone and in 45 pairs.
  expect(sizes).toEqual({ fold0: 56, fold1: 55, fold2: 55, dropped: 300 });
});

it('drops nothing if the linked genes fit in one split', async () => {
  const condition = [...singles(100), ...times(20, (gene) => `G${gene}+G${gene + 1}`), '', 'ctrl'];
  expect((await splitsOf(condition, { method: 'leak-free' })).sizes.dropped).toBe(0);
});

it('holds out exactly the pinned genes, with controls', async () => {
  const pin = (split: string, ...values: string[]) => ({ column: 'condition', values, split });
  const settings: Settings = { method: 'leak-free', fractions: [1, 0], pins: [pin('test', 'G0+G1')] };
  const found = await splitsOf([...ringed, 'unlinked'], settings);
  expect(ring.filter((value) => found.of(value).includes('test'))).toEqual(['G0+ctrl', 'G1+ctrl', 'G0+G1']);
  expect(ring.filter((value) => reasonFor(found, ringed.indexOf(value)))).toEqual(['G1+G2', 'G39+G0']);
  expect(found.controls).toEqual([96, 0, 4]);
  const pins = [pin('test', 'G0+G1'), pin('train', 'G1+ctrl')];
  await expect(splitsOf(ringed, { method: 'leak-free', pins })).rejects.toThrow('both have "G1"');
});

it('counts the held-out combinations by their parts in train', async () => {
  const sets = {
    train: ['ctrl', 'A+ctrl', 'B+C'],
    valid: ['ctrl', 'D+ctrl'],
    test: ['ctrl', 'A+B', 'B+A', 'A+D', 'C+E', 'D+E', 'F+ctrl'],
  };
  const set = Object.entries(sets).flatMap(([name, values]) => values.map(() => name));
  const context = screen(Object.values(sets).flat(), { splitColumn: 'set' }, set);
  const { combinations, exposed, sharedGroups } = await auditOf(context);
  expect(combinations).toEqual([
    { split: 'valid', partsSeen: [0, 0, 0] },
    { split: 'test', partsSeen: [1, 2, 1] },
  ]);
  expect(exposed.map(({ withNeighbour }) => withNeighbour)).toEqual([0, 4]);
  expect(sharedGroups?.examples.map(({ name }) => name)).toEqual(['A', 'B', 'D', 'C']);
  expect((await neighbourhoodOf(context, 1, 10)).neighbours.map(({ index }) => index)).toEqual([6, 7, 8]);
});

it('counts the leaks of any split as a look at every pair does, and leaves none of its own', async () => {
  const value = fc.array(fc.constantFrom('ctrl', 'ctrl', ...'ABCDEFGH'), { maxLength: 3 }).map((its) => its.join('+'));
  const property = fc.asyncProperty(fc.array(value, { minLength: 20, maxLength: 40 }), fc.nat(), async (some, seed) => {
    const condition = ['A+ctrl', ...some];
    const random = seededRandom(seed);
    const set = condition.map((_, record) => (record ? ['train', 'valid', 'test'][Math.floor(3 * random())] : 'test'));
    const parted = async (settings: Settings): Promise<number> => {
      const context = screen(condition, settings, set);
      const pairs = partedPairs((await splitOf(context)).split, (a, b) => share(condition[a], condition[b]));
      expect((await auditOf(context)).leakage.crossPairs).toBe(pairs.length);
      return pairs.length;
    };
    await parted({ splitColumn: 'set' });
    await parted({ method: 'group', folds: 4 });
    expect([await parted({ method: 'leak-free', seed }), await parted({ splitColumn: 'set', clean: true })]).toEqual([
      0, 0,
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

it.each<[Settings, string]>([
  [{ controls: ['control'] }, 'No record has the control "control"'],
  [{ combinations: '_' }, 'is a combination with "_"'],
  [{ groupBy: undefined }, 'one column'],
  [{ groupBy: 'set,condition' }, 'one column'],
])('refuses %j', async (settings, message) => {
  await expect(splitsOf(ringed, settings)).rejects.toThrow(message);
});
