import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import type { PairSimilarity } from '../../../dataset/similarity.ts';
import { openFasta } from '../../../formats/fasta/fasta.ts';
import { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { spansFrom, times } from '../../../steps/split/madeUp.testing.ts';
import { mutate, opposite, pairsOf, randomText } from '../../residues/neighbours/families.testing.ts';
import { basesNeeded, sharedSequence } from './measure.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-shared-'));
afterAll(() => rmSync(folder, { recursive: true }));

const random = seededRandom(3);
const dna = (length: number): string => randomText(length, 'ACGT', random);
/** A quarter of the bases that are drawn again come out the same. */
const aged = (text: string, identity: number): string =>
  mutate(text, 'ACGT', { redrawn: ((1 - identity) * 4) / 3, gaps: (1 - identity) / 12 }, random);
/** `text` somewhere within a window. */
const within = (length: number, text: string): string => {
  const before = Math.floor(random() * (length - text.length));
  return dna(before) + text + dna(length - before - text.length);
};

/** The windows of each contig begin every `stride` bases. */
async function searchOf(
  contigs: string[],
  length: number,
  stride = length,
  needed = basesNeeded(length),
): Promise<PairSimilarity> {
  const path = join(mkdtempSync(join(folder, 'in')), 'g.fa');
  writeFileSync(path, contigs.map((text, i) => `>chr${i}\n${text}\n`).join(''));
  const fasta = await openFasta(path, new Job(), { keepIndex: false });
  onTestFinished(() => fasta.close());
  const places = contigs.flatMap((text, contig) =>
    times(1 + Math.floor((text.length - length) / stride), (i) => [contig, i * stride, i * stride + length] as const),
  );
  return sharedSequence(spansFrom(places), { file: fasta.file, content: path }, needed);
}

test('half a window must be shared, but no less than 40 bases and no more than 10,000', () => {
  expect([50, 221, 2114, 131_072].map((length) => basesNeeded(length))).toEqual([40, 111, 1057, 10_000]);
  expect([0.25, 300].map((overlap) => basesNeeded(1000, overlap))).toEqual([250, 300]);
  for (const overlap of [20, 1001]) expect(() => basesNeeded(1000, overlap)).toThrow(/--min-overlap asks for/);
});

test('identity is counted, on either strand and in either case', async () => {
  const text = dna(1000);
  const everyTwentieth = text.replace(/(.{19})(.)/g, (_, kept: string, base: string) => kept + opposite(base));
  const contigs = [text, everyTwentieth.toLowerCase(), opposite(text), dna(1000)];
  const pairs = await pairsOf(await searchOf(contigs, 1000), 0.7);
  expect(Object.fromEntries(pairs)).toEqual({ '0 1': Math.fround(0.95), '0 2': 1, '1 2': Math.fround(0.95) });
});

test('a shared stretch must be long enough, and counts across an insertion', async () => {
  const [short, long, left, right] = [400, 520, 280, 280].map(dna);
  const texts = [short, short, long, opposite(long), left + right, left + dna(300) + right];
  const pairs = await pairsOf(
    await searchOf(
      texts.map((text) => within(1000, text)),
      1000,
    ),
    0.7,
  );
  expect([...pairs.keys()].sort()).toEqual(['2 3', '4 5']);
});

test.each([221, 2114])(
  'in windows of %i, nine in ten are found at the identity that the verdict names',
  async (length) => {
    const claimed = /below (\d+)% identity/.exec(
      String(
        (
          await searchOf(
            times(120, () => dna(length)),
            length,
          )
        ).unchecked,
      ),
    );
    const contigs = times(60, (i) => {
      const text = dna(Math.ceil(0.55 * length));
      const copy = aged(text, Number(claimed?.[1]) / 100);
      return [text, i % 2 ? copy : opposite(copy)].map((one) => within(length, one));
    });
    const pairs = await pairsOf(await searchOf(contigs.flat(), length), 0.7);
    const planted = times(60, (i) => `${2 * i} ${2 * i + 1}`);
    expect(planted).toEqual(expect.arrayContaining([...pairs.keys()]));
    expect(pairs.size).toBeGreaterThanOrEqual(54);
  },
);

test('gaps, microsatellites and an interspersed repeat make few neighbours, and do not hide a paralogue', async () => {
  const element = dna(200);
  const paralogue = dna(60) + aged(element, 0.9).slice(0, 100) + dna(61);
  const contigs = [
    ...[paralogue, opposite(paralogue)],
    ...times(400, () => within(221, aged(element, 0.92).slice(0, 221))),
    ...times(20, () => 'N'.repeat(221)),
    ...times(20, () => within(221, 'CA'.repeat(80))),
  ];
  const pairs = await pairsOf(await searchOf(contigs, 221), 0.8);
  expect(pairs.get('0 1')).toBe(1);
  // Most of the 79,800 pairs of the repeat's copies reach the threshold. Under one each is too few to join them up.
  expect(pairs.size).toBeLessThan(200);
});

test('dense windows are not taken for repeats, and only those that lie apart are paired', async () => {
  const text = dna(1500);
  const [length, stride, needed] = [400, 10, 200];
  const contigs = [dna(500) + text + dna(500), dna(500) + opposite(text) + dna(500)];
  const pairs = await pairsOf(await searchOf(contigs, length, stride, needed), 1);
  const count = 1 + (2500 - length) / stride;
  const sharedBy = (a: number, b: number): number => {
    const mirrored = 2500 - length - b * stride;
    return Math.min(2000, a * stride + length, mirrored + length) - Math.max(500, a * stride, mirrored);
  };
  const expected = times(count, (a) => times(count, (b) => (sharedBy(a, b) >= needed ? [`${a} ${count + b}`] : [])));
  expect(expected.flat(2).filter((pair) => !pairs.has(pair))).toEqual([]);
  const ends = Array.from(pairs.keys(), (pair) => pair.split(' ').map(Number));
  // A few bases beyond the copy may agree by chance.
  expect(ends.filter(([a, b]) => a >= count || b < count || sharedBy(a, b - count) < needed - 8)).toEqual([]);
});

test('tandem copies are paired at every distance', async () => {
  const unit = dna(500);
  const pairs = await pairsOf(await searchOf([times(6, () => aged(unit, 0.98)).join('') + dna(100)], 500), 0.9);
  expect(pairs.size).toBe(15);
});

test('long tiles share a duplication wherever it is cut, and the shares of a search give each pair once', async () => {
  const length = 131_072;
  const text = dna(30_000);
  const filler = (count: number): string =>
    Buffer.from(new Uint8Array(count).map(() => 'ACGT'.charCodeAt(4 * random()))).toString();
  const first = filler(length - 15_000) + text + filler(8 * length - 15_000);
  const search = await searchOf(
    [first, (filler(5000) + opposite(aged(text, 0.9)) + filler(length)).slice(0, length)],
    length,
  );
  const parts = await Promise.all([0, 1].map((index) => pairsOf(search, 0.8, new Job(), { index, count: 2 })));
  expect(parts.flatMap((part) => [...part.keys()]).sort()).toEqual(['0 9', '1 9']);
});
