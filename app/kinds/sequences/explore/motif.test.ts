import { expect, test } from 'vitest';
import { seededRandom } from '../../../runtime/random.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import { finderOf, parseMotif } from './motif.ts';

function find(motif: string, alphabet: Alphabet, sequence: string): number[][] {
  return parseMotif(motif, alphabet).map((pattern) => {
    const starts: number[] = [];
    finderOf(pattern)(Buffer.from(sequence), (start) => starts.push(start));
    return starts;
  });
}

test.each<[string, Alphabet, string, number[][]]>([
  ['AAC', 'dna', 'aacGTTAAC', [[0, 6], [3]]],
  ['gaattc', 'dna', 'CGAATTCG', [[1]]],
  ['AA', 'rna', 'AAAUU', [[0, 1]]],
  ['GU', 'rna', 'GTGU', [[0, 2]]],
  ['RN', 'rna', 'ANNRC', [[0, 3]]],
  ['N-{P}-[ST]-{P}', 'protein', 'NASANPSANGTP', [[0]]],
  ['Gx(2)[^A].', 'protein', 'GAAAAGAXCX', [[5]]],
])('%s in %s', (motif, alphabet, sequence, starts) => expect(find(motif, alphabet, sequence)).toEqual(starts));

test('matches of any length are those of a regular expression', () => {
  const random = seededRandom(3);
  const sequence = Array.from({ length: 5000 }, () => (random() < 0.93 ? 'A' : 'C')).join('');
  for (const gap of [0, 28, 29, 30, 31, 70]) {
    const expected = [...sequence.matchAll(new RegExp(`(?=C.{${gap}}CA)`, 'g'))].map(({ index }) => index);
    expect(expected.length).toBeGreaterThan(5);
    expect(find(`Cx(${gap})CA`, 'protein', sequence)).toEqual([expected]);
  }
});

test.each([
  ['AE', /E is not a base/],
  ['Ax(2,4)', /from "\(2,4\)" on/],
  ['N(99999999999)', /at most 1,000/],
  ['-', /empty/],
])('%s is refused', (motif, message) => expect(() => parseMotif(motif, 'dna')).toThrow(message));
