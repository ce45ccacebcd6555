import { spawnSync } from 'node:child_process';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { inlineMachine, Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import {
  AMINO_ACIDS,
  families,
  mutate,
  opposite,
  pairsOf,
  randomText,
  similarityOf,
  sourceOf,
} from './families.testing.ts';
import { taskRuns } from './global/alignment.ts';
import type { SequenceSource } from './source.ts';

/** A source of which only the lengths are known, which is all that a plan looks at. */
function ofLengths(count: number, length: number, alphabet: 'protein' | 'dna'): SequenceSource {
  return { ...sourceOf([], alphabet), lengths: new Uint32Array(count).fill(length) };
}

afterEach(() => vi.unstubAllEnvs());

describe('alignment', () => {
  const proteins = sourceOf(families(AMINO_ACIDS, [30, 60, 110, 150, 250, 400], 0.55), 'protein');

  test('the bound on lengths loses no pair, not even one exactly at the floor', async () => {
    const similarity = await similarityOf(proteins);
    const all = [...(await pairsOf(similarity, 0))];
    expect(await pairsOf(similarity, 0.3)).toEqual(new Map(all.filter(([, identity]) => identity >= Math.fround(0.3))));
    const exact = await similarityOf(sourceOf(['WCH', '', 'WCHAAAAAAA', '---'], 'protein'));
    expect([...(await pairsOf(exact, 0.3))]).toEqual([['0 2', Math.fround(0.3)]]);
  });

  test('pairs come in one order on any number of threads, and shares divide them', async () => {
    const similarity = await similarityOf(proteins);
    const whole = await pairsOf(similarity, 0.25);
    expect([...(await pairsOf(similarity, 0.25, new Job(inlineMachine(undefined, 5))))]).toEqual([...whole]);
    const shares = await Promise.all([0, 1].map((index) => pairsOf(similarity, 0.25, new Job(), { index, count: 2 })));
    expect(shares.every(({ size }) => size > 0)).toBe(true);
    expect(shares.flatMap((share) => [...share]).sort()).toEqual([...whole].sort());
  });

  test.each([
    ['protein', proteins],
    ['dna', sourceOf(['', ...families('ACGT', [40, 90, 150], 0.3)], 'dna')],
  ])('one %s sequence against all gives the identities of its pairs', async (_, source) => {
    const similarity = await similarityOf(source);
    const pairs = await pairsOf(similarity, 0);
    const record = 3;
    const found = [...(await similarity.towards!(record, new Job()))];
    const pairOf = (other: number) => pairs.get(`${Math.min(record, other)} ${Math.max(record, other)}`) ?? 0;
    expect(found).toEqual(found.map((_, other) => (other === record ? 1 : pairOf(other))));
  });

  test('a block of pairs is bounded when 50,000 sequences are all neighbours', () => {
    const sizes = taskRuns({ start: 0, end: 50_000 }).map(({ start, end }) => ((end - start) * (start + end - 1)) / 2);
    expect(sizes.reduce((sum, size) => sum + size)).toBe((50_000 * 49_999) / 2);
    expect(Math.max(...sizes)).toBeLessThan(600_000);
  });

  test('a cancelled search stops', async () => {
    const job: Job = new Job(inlineMachine(), ({ stage }) => stage === 'Aligning sequences' && job.cancel());
    await expect(pairsOf(await similarityOf(proteins), 0.3, job)).rejects.toThrow('Cancelled');
  });

  test.skipIf(spawnSync('mmseqs').error)(
    'MMseqs2, if it is installed, proposes pairs that keep our identity',
    async () => {
      const close = sourceOf(families(AMINO_ACIDS, [150, 250], 0.3), 'protein');
      const similarity = await similarityOf(close, { aligner: 'mmseqs2' });
      expect(similarity.exhaustive).toBe(false);
      expect(await pairsOf(similarity, 0.3)).toEqual(await pairsOf(await similarityOf(close), 0.3));
    },
  );

  test('a missing MMseqs2 is named', async () => {
    vi.stubEnv('PATH', '');
    await expect(similarityOf(proteins, { aligner: 'mmseqs2' })).rejects.toThrow('mmseqs program is not on the PATH');
  });
});

describe('k-mers', () => {
  const random = seededRandom(3);
  const dna = (length: number) => randomText(length, 'ACGT', random);

  test('windows that overlap by half are neighbours on either strand, at the containment of their 20-mers', async () => {
    const genome = dna(1000);
    const texts = [
      genome.slice(0, 400),
      dna(400),
      opposite(genome.slice(200, 600)).toLowerCase(),
      'N'.repeat(400),
      'N'.repeat(400),
    ];
    const pairs = await pairsOf(await similarityOf(sourceOf(texts, 'dna'), {}, { window: 400 }), 0.1);
    expect([...pairs]).toEqual([['0 2', Math.fround((181 / 381) ** (1 / 20))]]);
    expect((await pairsOf(await similarityOf(sourceOf(texts, 'rna'), {}, { window: 400 }), 0.1)).size).toBe(0);
  });

  test('long sequences are compared by k-mers, and the short ones beside them by alignment', async () => {
    const [genome, gene] = [dna(60_000), dna(300)];
    const relative = opposite(mutate(genome, 'ACGT', { redrawn: 0.2 }, random));
    const texts = [genome, gene, relative, genome.slice(500, 900), dna(60_000), gene.slice(0, 270)];
    const similarity = await similarityOf(sourceOf(texts, 'dna'));
    const pairs = await pairsOf(similarity, 0.8);
    expect(pairs.get('0 2')).toBeCloseTo(1 - 0.2 * 0.75, 1.8);
    expect([pairs.get('0 3'), pairs.get('1 5')]).toEqual([1, Math.fround(0.9)]);
    expect([...pairs.keys()].filter((key) => /[14]/.test(key))).toEqual(['1 5']);
    expect(similarity.search).toMatch(/^Every pair was aligned.* over 10,000 bases were instead compared by all of/);
  });

  test('no k-mer is lost where a very long sequence is cut into pieces', async () => {
    const island = dna(100);
    const texts = ['N'.repeat(2 ** 22 - 50) + island + dna(100), island];
    expect([...(await pairsOf(await similarityOf(sourceOf(texts, 'dna')), 0.8))]).toEqual([['0 1', 1]]);
  });
});

describe('what is claimed', () => {
  test('small sets are searched exhaustively, and large ones when asked', async () => {
    expect(await similarityOf(ofLengths(3618, 100, 'protein'))).toMatchObject({
      exhaustive: true,
      defaultThreshold: 0.3,
    });
    const large = ofLengths(20_000, 450, 'protein');
    const [filtered, exhaustive] = [await similarityOf(large), await similarityOf(large, { exhaustive: true })];
    expect([filtered.exhaustive, exhaustive.exhaustive]).toEqual([false, true]);
    expect(filtered.search).toContain('can miss');
    expect(filtered.key).not.toEqual(exhaustive.key);
    expect([0.01, 0.3, 0.33, 0.95].map((threshold) => filtered.floor(threshold))).toEqual([0.01, 0.25, 0.3, 0.9]);
  });

  test('a large genome is sampled, and a sample too thin is a warning', async () => {
    const similarity = await similarityOf(ofLengths(1_000_000, 250, 'dna'), {}, { window: 250 });
    expect(similarity.search).toContain('a sample of 1 in 8');
    expect(await similarity.warnings?.(0.8, new Job())).toEqual([expect.stringContaining('too few 20-mers')]);
    expect(await similarity.warnings?.(0.9, new Job())).toEqual([]);
  });

  test('a threshold that unrelated sequences reach is a warning', async () => {
    const similarity = await similarityOf(sourceOf(families('ACGT', [80, 90, 100], 0.1), 'dna'));
    expect(await similarity.warnings?.(0.4, new Job())).toEqual([
      expect.stringMatching(/^Unrelated sequences reach 40% .* 0\.[56]/),
    ]);
    expect(await similarity.warnings?.(0.8, new Job())).toEqual([]);
  });

  test('what cannot be done is refused before anything is read', async () => {
    await expect(similarityOf(ofLengths(2, 50_001, 'protein'))).rejects.toThrow('Record 0 of test.fasta has 50,001');
    await expect(similarityOf(ofLengths(2e5, 6000, 'protein'))).rejects.toThrow('at most 1,000,000,000');
    await expect(similarityOf(ofLengths(2, 1e8, 'dna'), { exhaustive: true })).rejects.toThrow(
      'Leave out --exhaustive',
    );
    await expect(similarityOf(ofLengths(2, 1e8, 'dna'), { aligner: 'mmseqs2' })).rejects.toThrow('Leave out --aligner');
  });

  test('duplicates ignore case and gaps, and empty records are not duplicates', async () => {
    const similarity = await similarityOf(sourceOf(['MKV', '', 'MKL', 'mk-v', '', 'MKV', 'WW', 'WW'], 'protein'));
    expect([...(await similarity.duplicates(new Job()))]).toEqual([0, -1, -1, 0, -1, 0, 1, 1]);
  });
});
