// What the prefilter asks of a pair before it is aligned. The numbers were fitted on UniProt, PDBbind and human enhancers.
import type { Alphabet } from '../../alphabet.ts';
import { BLOSUM62, EDNAFULL } from '../global/matrices.ts';
import { overlapNeeded } from '../local/scoring.ts';
import type { Seeding } from './screen.ts';

interface Sieve extends Seeding {
  /**
   * The evidence for which a pair is aligned from end to end, by the length of its longer sequence. Short ones need
   * none: they can reach the default threshold with no seed in common, and cost little to align.
   */
  needed(length: number): number;
}

const proteinSieve: Sieve = {
  matrix: BLOSUM62,
  classes: 'A C D EQ F G H IV KR LM N P S T W Y'.split(' '),
  seedLength: 3,
  noise: 34,
  needed: (length) => (length - 120) * Math.min(0.6, length / 1000),
};

const nucleotideSieve: Sieve = {
  matrix: EDNAFULL,
  classes: ['A', 'C', 'G', 'T'],
  seedLength: 7,
  noise: 70,
  needed: (length) => (length - 30) / 2,
};

export function sieveOf(alphabet: Alphabet): Sieve {
  return alphabet === 'protein' ? proteinSieve : nucleotideSieve;
}

/**
 * The evidence for which a pair is aligned locally. A region's grows with its length and chance's with the product of
 * the two lengths, but no pair needs more than a close copy of the shortest region that counts would give.
 */
export function neededForRegion(minOverlap: number, first: number, second: number): number {
  const overlap = overlapNeeded(minOverlap, Math.min(first, second));
  return Math.min(0.3 * overlap + 2e-4 * first * second, 2.5 * overlap);
}
