import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../../runtime/random.ts';
import type { Alphabet } from '../../alphabet.ts';
import {
  AMINO_ACIDS,
  corpusTexts,
  hasCorpus,
  mutate,
  opposite,
  pairsOf,
  randomText,
  similarityOf,
  sourceOf,
} from '../families.testing.ts';
import { alignPair } from './pair.ts';

/** needleall's identity and score of every query with every target, under keys such as "3 17". */
function needleall(queries: string[], targets: string[], alphabet: Alphabet) {
  const folder = mkdtempSync(join(tmpdir(), 'aliquot-needle-'));
  try {
    const fasta = (texts: string[]) => texts.map((text, i) => `>${i}\n${text}\n`).join('');
    writeFileSync(join(folder, 'a.fa'), fasta(queries));
    writeFileSync(join(folder, 'b.fa'), fasta(targets));
    const type = alphabet === 'protein' ? '-sprotein' : '-snucleotide';
    const flags = `a.fa b.fa ${type}1 ${type}2 -gapopen 10 -gapextend 0.5 -minscore -10 -aformat3 pair -stdout -auto`;
    const report = execFileSync('needleall', flags.split(' '), { cwd: folder, encoding: 'latin1', maxBuffer: 2 ** 28 });
    const found = report.matchAll(/# 1: (\d+)\n# 2: (\d+)\n.*?Identity: +(\d+)\/(\d+).*?Score: (\S+)/gs);
    return new Map(
      Array.from(found, ([, a, b, matches, columns, score]) => [
        `${a} ${b}`,
        { identity: +matches / +columns, score: +score },
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function expectNeedlesIdentities(texts: string[], alphabet: 'protein' | 'rna'): Promise<void> {
  const theirs = needleall(texts, texts, alphabet);
  expect(theirs.size).toBe(texts.length ** 2);
  const ours = await pairsOf(await similarityOf(sourceOf(texts, alphabet)), 0);
  expect(ours.size).toBe((texts.length * (texts.length - 1)) / 2);
  const wrong = [...ours].filter(([key, identity]) => {
    const orders = [key, key.split(' ').reverse().join(' ')];
    return identity !== Math.fround(Math.max(...orders.map((order) => theirs.get(order)?.identity ?? NaN)));
  });
  expect(wrong).toEqual([]);
}

describe.skipIf(spawnSync('needleall', ['-version']).error)('beside EMBOSS needleall, if it is installed', () => {
  test.each([
    ['protein', `${AMINO_ACIDS}XBZU`],
    ['protein', 'WCHAG'],
    ['rna', 'ACGU'],
    ['rna', 'AAAAAACCGGUUUNRYSWKMBDHV'],
  ] as const)('identities of %s over %s are the same, ties included', async (alphabet, letters) => {
    const random = seededRandom(letters.length);
    const ancestors = [2, 9, 40, 75, 130].map((length) => randomText(length, letters, random));
    const texts = ancestors.flatMap((text) =>
      Array.from({ length: 10 }, (_, i) => mutate(text, letters, { redrawn: i / 12, gaps: 0.05 }, random)),
    );
    await expectNeedlesIdentities(texts, alphabet);
  });

  test.skipIf(!hasCorpus).each([
    ['netgpi.fasta', 'protein', 80],
    ['pdbbind.fasta', 'protein', 25],
    ['rfam.fasta', 'rna', 40],
  ] as const)('identities in %s are the same, if the public files are here', async (file, alphabet, count) => {
    await expectNeedlesIdentities(corpusTexts(file).slice(0, count), alphabet);
  });

  test('a pair too long for one trace is aligned in strips', () => {
    const random = seededRandom(1);
    const a = randomText(3200, AMINO_ACIDS, random);
    const b = mutate(a.slice(300), AMINO_ACIDS, { redrawn: 0.6, gaps: 0.04 }, random);
    const both = needleall([a, b], [a, b], 'protein');
    const { identity, score } = alignPair(Buffer.from(a), Buffer.from(b), 'protein');
    expect(identity).toBe(Math.max(both.get('0 1')?.identity ?? NaN, both.get('1 0')?.identity ?? NaN));
    expect(score).toBe(both.get('0 1')?.score);
  });

  test('DNA is aligned on its better strand', () => {
    const random = seededRandom(2);
    const a = randomText(200, 'ACGT', random);
    const b = mutate(a.slice(20), 'ACGT', { redrawn: 0.15, gaps: 0.02 }, random);
    const theirs = needleall([a], [b], 'dna').get('0 0');
    expect(alignPair(Buffer.from(a), Buffer.from(opposite(b)), 'dna')).toMatchObject({ ...theirs, reversed: true });
  });
});
