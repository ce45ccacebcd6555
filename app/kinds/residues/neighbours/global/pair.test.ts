import fc from 'fast-check';
import { expect, test } from 'vitest';
import { opposite, pairsOf, similarityOf, sourceOf } from '../families.testing.ts';
import { alignPair } from './pair.ts';

const align = (a: string, b: string, alphabet: 'dna' | 'rna' | 'protein') =>
  alignPair(Buffer.from(a), Buffer.from(b), alphabet);

test('end gaps cost nothing but count as columns, and an inner gap costs 10 and then 0.5', () => {
  expect(align('MKWWHCWWAAAYWCW', 'wwh-cwwywcwDE', 'protein')).toEqual({
    first: 'MKWWHCWWAAAYWCW--',
    second: '--WWHCWW---YWCWDE',
    reversed: false,
    matches: 10,
    columns: 17,
    identity: 10 / 17,
    score: 6 * 11 + 8 + 2 * 9 + 7 - 11,
    starts: [1, 1],
    region: {
      ...{ first: 'WWHCWWAAAYWCW', second: 'WWHCWW---YWCW', reversed: false, starts: [3, 1] },
      ...{ matches: 10, columns: 10, identity: 1, score: 6 * 11 + 8 + 2 * 9 + 7 - 14 },
    },
  });
});

test('RNA has one strand, and its U is T', () => {
  expect(align('AACCGUAC', 'AACCGTAC', 'rna').identity).toBe(1);
  expect(align('AAAAAACC', 'GGUUUUUU', 'rna').identity).toBe(0);
  expect(align('AAAAAACC', 'GGTTTTTT', 'dna')).toMatchObject({ second: 'AAAAAACC', reversed: true, identity: 1 });
});

test('what is shown spells both sequences, and has the identity that the search finds', async () => {
  const dna = fc.string({ unit: fc.constantFrom(...'ACGT'), minLength: 1, maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(dna, dna, async (a, b) => {
    const { first, second, reversed, matches, columns, identity } = align(a, b, 'dna');
    expect([first, second].map((row) => row.replaceAll('-', ''))).toEqual([a, reversed ? opposite(b) : b]);
    expect([first.length, second.length]).toEqual([columns, columns]);
    expect([...first].filter((letter, i) => letter === second[i]).length).toBe(matches);
    expect((await pairsOf(await similarityOf(sourceOf([a, b], 'dna')), 0)).get('0 1')).toBe(Math.fround(identity));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('empty and very long sequences are refused', () => {
  expect(() => align('--', 'ACGT', 'dna')).toThrow('no residues');
  expect(() => align('A'.repeat(10_001), 'ACGT', 'dna')).toThrow('one of these has 10,001');
});
