// BLAST's default scores and their statistics, so that a local alignment here is the one that its users know.
import type { Alphabet } from '../../alphabet.ts';
import { BLOSUM62, EDNAFULL } from '../global/matrices.ts';

export interface LocalScoring {
  /** By code, from 0. */
  scores: number[][];
  /** A gap of k residues costs `open + k * extend`. */
  open: number;
  extend: number;
  /** Karlin and Altschul's constants for these scores. */
  lambda: number;
  k: number;
}

/**
 * How many alignments as good two unrelated sequences of the same lengths may be expected to have. In a search of
 * 10,000 such sequences it is an E-value of 0.001.
 */
const MOST_EXPECTED = 1e-7;
const ALWAYS_SIGNIFICANT = 240;
const BASES = 4;

function table(letters: string, score: (a: number, b: number) => number): number[][] {
  const places = Array.from({ length: letters.length + 1 }, (_, code) => code - 1);
  return places.map((a) => places.map((b) => score(a, b)));
}

const protein: LocalScoring = {
  scores: table(BLOSUM62.letters, (a, b) => BLOSUM62.scores[a]?.[b] ?? -1),
  ...{ open: 11, extend: 1, lambda: 0.267, k: 0.041 },
};

const nucleotide: LocalScoring = {
  scores: table(EDNAFULL.letters, (a, b) => (a === b && a >= 0 && a < BASES ? 2 : -3)),
  ...{ open: 5, extend: 2, lambda: 0.625, k: 0.41 },
};

export function localScoring(alphabet: Alphabet): LocalScoring {
  return alphabet === 'protein' ? protein : nucleotide;
}

/**
 * The lowest significant score of two sequences. It depends on their lengths alone, and not on the other records. The
 * statistics take residues to be independent, and long sequences beat them with coiled coils and repeats, so a region
 * must also earn half a point for each residue that it has to cover. One of 30% identity earns over twice that.
 */
export function significantScore(
  { lambda, k }: LocalScoring,
  first: number,
  second: number,
  minOverlap: number,
): number {
  const unlikely = Math.log((k * first * second) / MOST_EXPECTED) / lambda;
  return Math.ceil(
    Math.min(ALWAYS_SIGNIFICANT, Math.max(unlikely, overlapNeeded(minOverlap, Math.min(first, second)) / 2)),
  );
}

/** The residues of the shorter sequence that an alignment must cover. `minOverlap` is a share, or above 1 a count. */
export function overlapNeeded(minOverlap: number, shorter: number): number {
  return minOverlap > 1 ? minOverlap : Math.ceil(minOverlap * shorter - 1e-9);
}
