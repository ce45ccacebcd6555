import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Job } from '../../../../runtime/job.ts';
import { seededRandom } from '../../../../runtime/random.ts';
import { AMINO_ACIDS, corpusTexts, hasCorpus, mutate, randomText } from '../families.testing.ts';
import { Move } from '../global/aligner.ts';
import { encode } from '../global/scoring.ts';
import { LocalAligner, type LocalAlignment } from './aligner.ts';
import { localScoring, significantScore } from './scoring.ts';

type Alphabet = 'protein' | 'dna';

const BLASTN_MATRIX = '   A  C  G  T\nA  2 -3 -3 -3\nC -3  2 -3 -3\nG -3 -3  2 -3\nT -3 -3 -3  2\n';
/** BLAST's gap costs, as EMBOSS counts them: its opening pays for the first residue too. */
const FLAGS = {
  protein: '-sprotein1 -sprotein2 -gapopen 12 -gapextend 1',
  dna: '-snucleotide1 -snucleotide2 -datafile matrix -gapopen 7 -gapextend 2',
};

function waterScores(query: string, targets: string[], alphabet: Alphabet): number[] {
  const folder = mkdtempSync(join(tmpdir(), 'aliquot-water-'));
  try {
    writeFileSync(join(folder, 'a.fa'), `>query\n${query}\n`);
    writeFileSync(join(folder, 'b.fa'), targets.map((text, i) => `>${i}\n${text}\n`).join(''));
    writeFileSync(join(folder, 'matrix'), BLASTN_MATRIX);
    const flags = `a.fa b.fa ${FLAGS[alphabet]} -aformat3 score -stdout -auto`.split(' ');
    const report = execFileSync('water', flags, { cwd: folder, encoding: 'latin1' });
    return Array.from(report.matchAll(/^query \d+ \d+ \((\S+)\)/gm), ([, score]) => Number(score));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What the columns of an alignment add up to, and where they end. */
function replay({ moves, ...found }: LocalAlignment, query: Uint8Array, target: Uint8Array, alphabet: Alphabet) {
  const { scores, open, extend } = localScoring(alphabet);
  const sum = { score: 0, matches: 0, pairs: 0 };
  let [i, j] = [found.query[1], found.target[1]];
  moves.forEach((move, k) => {
    if (move !== Move.targetOnly) i--;
    if (move !== Move.queryOnly) j--;
    if (move === Move.targetOnly || move === Move.queryOnly) sum.score -= extend + (moves[k - 1] === move ? 0 : open);
    else {
      sum.score += scores[query[i]][target[j]];
      sum.matches += Number(query[i] === target[j] && scores[query[i]][target[j]] > 0);
      sum.pairs++;
    }
  });
  return { ...sum, query: [i, found.query[1]], target: [j, found.target[1]] };
}

/** Returns how many were significant. An overlap of 2 residues leaves that to the score alone. */
function expectWatersScores(query: string, texts: string[], alphabet: Alphabet): number {
  const targets = texts.slice().sort((a, b) => a.length - b.length);
  const [codes, ...others] = [query, ...targets].map((text) => encode(Buffer.from(text), alphabet));
  const ours = LocalAligner.of(alphabet).sharedRegions(codes, others, 2, new Job());
  const theirs = waterScores(query, targets, alphabet).map((score, i) =>
    score >= significantScore(localScoring(alphabet), query.length, targets[i].length, 2) ? score : undefined,
  );
  expect(ours.map((found) => found?.score)).toEqual(theirs);
  ours.forEach((found, i) => found && expect(found).toMatchObject(replay(found, codes, others[i], alphabet)));
  return ours.filter(Boolean).length;
}

describe.skipIf(spawnSync('water', ['-version']).error)('beside EMBOSS water, if it is installed', () => {
  test.each([
    ['protein', AMINO_ACIDS, 0.9],
    ['protein', 'WCHAG', 1],
    ['dna', 'ACGT', 0.55],
    ['dna', 'AAAAAACGTTT', 0.6],
  ] as const)('the best scores of %s over %s are the same', (alphabet, letters, redrawn) => {
    const random = seededRandom(letters.length);
    let significant = 0;
    for (const length of [1, 16, 33, 90, 257, 600]) {
      const query = randomText(length, letters, random);
      const targets = Array.from({ length: 37 }, (_, i) => {
        const part = query.slice(Math.floor((random() * length) / 2));
        const flank = () => randomText(Math.floor(60 * random() ** 2), letters, random);
        return flank() + mutate(part, letters, { redrawn: (redrawn * i) / 37, gaps: 0.06 }, random) + flank();
      });
      significant += expectWatersScores(query, targets, alphabet);
    }
    expect(significant).toBeGreaterThan(40);
    expect(significant).toBeLessThan(180);
  });

  test('pairs too long to keep every cell are aligned in strips, with gaps across them', () => {
    const random = seededRandom(1);
    const query = randomText(4001, AMINO_ACIDS, random);
    const targets = [0.1, 0.4, 0.7].map((redrawn) => {
      const copy = mutate(query.slice(500), AMINO_ACIDS, { redrawn, gaps: 0.04 }, random);
      return copy.slice(0, 900) + randomText(300, AMINO_ACIDS, random) + copy.slice(900);
    });
    expect(expectWatersScores(query, targets, 'protein')).toBe(3);
  });

  test.skipIf(!hasCorpus)('the best scores in pdbbind.fasta are the same, if the public files are here', () => {
    const texts = corpusTexts('pdbbind.fasta').slice(0, 300);
    const significant = texts.slice(0, 5).map((query) => expectWatersScores(query, texts, 'protein'));
    expect(Math.min(...significant)).toBeGreaterThan(0);
  });
});

test('a pair whose score is past counting is still a pair', () => {
  const codes = encode(Buffer.from('WC'.repeat(4000)), 'protein');
  const [found] = LocalAligner.of('protein').sharedRegions(codes, [codes], 1, new Job());
  expect(found!.matches).toBe(found!.pairs);
});
