import { describe, expect, it } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { type Fingerprints, strideOf } from '../chemistry/fingerprint.ts';
import { tanimotoNearest, tanimotoTo } from './nearest.ts';
import { tanimotoPairs } from './pairs.ts';

function pack(sets: Set<number>[], bits: number): Fingerprints {
  const stride = strideOf(bits);
  const bytes = new Uint8Array(sets.length * stride);
  sets.forEach((set, row) => {
    for (const bit of set) bytes[row * stride + (bit >> 3)] |= 1 << (bit & 7);
  });
  return { bytes, bits, stride };
}

/** Families of related fingerprints, with an empty one and a repeat. */
function families(count: number, bits: number, density: number): Set<number>[] {
  const random = seededRandom(bits, count);
  const draw = (chance: number): number[] => [...rowRange(0, bits)].filter(() => random() < chance);
  const cores = [draw(density), draw(density), draw(density / 2)];
  const sets = Array.from({ length: count }, (_, i) => {
    const kept = 0.5 + random() / 2;
    return new Set([...cores[i % 3].filter(() => random() < kept), ...draw(density / 10)]);
  });
  return [...sets, new Set(), sets[1]];
}

function tanimoto(a: Set<number>, b: Set<number>): number {
  let both = 0;
  for (const bit of a) if (b.has(bit)) both++;
  return both && Math.fround(both / (a.size + b.size - both));
}

async function pairsOf(...search: Parameters<typeof tanimotoPairs>): Promise<string[]> {
  const found: string[] = [];
  for await (const { first, second, similarity } of tanimotoPairs(...search)) {
    first.forEach((row, i) => found.push(`${row} ${second[i]} ${similarity[i]}`));
  }
  return found.sort();
}

describe.each([
  { name: 'sparse', count: 270, bits: 2048, density: 0.025 },
  { name: 'MACCS-sized', count: 140, bits: 167, density: 0.3 },
  { name: 'dense', count: 135, bits: 1024, density: 0.9 },
  { name: 'the longest', count: 6, bits: 65_536, density: 0.95 },
])('$name fingerprints', ({ count, bits, density }) => {
  const sets = families(count, bits, density);
  const fingerprints = pack(sets, bits);
  const matrix = sets.map((a) => sets.map((b) => tanimoto(a, b)));

  it.each([0.01, 0.4, 0.5, 0.7, 1])('have exactly the pairs that reach %f', async (floor) => {
    const expected = matrix.flatMap((row, a) =>
      row.flatMap((value, b) => (a < b && value >= Math.fround(floor) ? [`${a} ${b} ${value}`] : [])),
    );
    expect(expected.length).toBeGreaterThan(0);
    expect(await pairsOf(fingerprints, floor, new Job())).toEqual(expected.sort());
  });

  it('have the nearest target, and the lowest among equals', async () => {
    const queries = rowRange(0, sets.length);
    const targets = queries.filter((row) => row !== 0 && row !== 5).reverse();
    const { target, similarity } = await tanimotoNearest(fingerprints, queries, targets, new Job());
    const best = matrix.map((row) => Math.max(...Array.from(targets, (other) => row[other])));
    expect([...similarity]).toEqual(best);
    expect([...target]).toEqual(
      matrix.map((row, query) => row.findIndex((value, other) => targets.includes(other) && value === best[query])),
    );
    expect([...tanimotoTo(fingerprints.bytes.subarray(0, fingerprints.stride), fingerprints, queries)]).toEqual(
      matrix[0],
    );
  });
});

it('has no nearest among no targets', async () => {
  const nearest = await tanimotoNearest(pack([new Set([1])], 8), rowRange(0, 1), new Uint32Array(), new Job());
  expect([nearest.target[0], nearest.similarity[0]]).toEqual([-1, 0]);
});

it('finds each pair once across tiles and shares', async () => {
  const sets = Array.from({ length: 17_000 }, (_, row) => new Set([row % 5000, 5000 + (row % 5000)]));
  const fingerprints = pack(sets, 10_000);
  const expected = sets.flatMap((_, a) =>
    [5000, 10_000, 15_000].filter((gap) => a + gap < sets.length).map((gap) => `${a} ${a + gap} 1`),
  );
  const shares = await Promise.all(
    [0, 1, 2, 3].map((index) => pairsOf(fingerprints, 0.5, new Job(), { index, count: 4 })),
  );
  expect(shares.flat().sort()).toEqual(expected.sort());
});

it('yields a dense neighbourhood in blocks of bounded size', async () => {
  const count = 5000;
  const sizes = [];
  for await (const { first } of tanimotoPairs(
    pack(
      Array.from({ length: count }, () => new Set([1, 2])),
      64,
    ),
    0.4,
    new Job(),
  )) {
    sizes.push(first.length);
  }
  expect(sizes.reduce((a, b) => a + b)).toBe((count * (count - 1)) / 2);
  expect(Math.max(...sizes)).toBeLessThan(1.6e6);
});
