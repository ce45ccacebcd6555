import type { Fasta } from '../../../formats/fasta/fasta.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import { letterCodes } from '../records/letters.ts';

const SAMPLED_RECORDS = 400;
export const SAMPLED_RESIDUES = 1000;
/** One peptide in a million of this length has only the letters of bases. */
const TELLING_LENGTH = 10;
/** From this length on, a record needs no letter that the other kind lacks. */
const SURE_LENGTH = 40;

// N and X say nothing: they mask bases, and a chromosome can begin with millions of them.
const [BASE, THYMINE, URACIL, EITHER, AMINO] = [0, 1, 2, 3, 4];
const classes = letterCodes(['ACG', 'T', 'U', 'RYSWKMBDHV', 'EFIJLOPQZ']);

function judge(counts: number[]): Alphabet {
  const bases = counts[BASE] + counts[THYMINE] + counts[URACIL];
  // About a quarter of a protein's letters are A, C, G or T, and a third are no IUPAC code at all.
  const needed = counts[AMINO] === 0 ? 0.5 : 0.9;
  if (bases < needed * (bases + counts[EITHER] + counts[AMINO])) return 'protein';
  return counts[URACIL] > counts[THYMINE] ? 'rna' : 'dna';
}

function tally(residues: Uint8Array, counts: number[]): number[] {
  for (const byte of residues) if (classes[byte] >= 0) counts[classes[byte]]++;
  return counts;
}

/** What one record looks like, or undefined if it could be either kind. */
export function alphabetOfRecord(residues: Uint8Array): Alphabet | undefined {
  const counts = tally(residues, [0, 0, 0, 0, 0]);
  const letters = counts.reduce((sum, count) => sum + count);
  const alphabet = judge(counts);
  if (alphabet === 'protein') return letters >= SURE_LENGTH || counts[AMINO] > 1 ? alphabet : undefined;
  // Linkers and silks are proteins with a few letters, all of which are codes of bases too.
  const isVaried = (least: number): boolean => new Set(residues).size >= least;
  const isPure = counts[EITHER] + counts[AMINO] === 0;
  if (letters < SURE_LENGTH) return letters >= TELLING_LENGTH && isPure && isVaried(3) ? alphabet : undefined;
  return 10 * counts[EITHER] <= letters || isVaried(7) ? alphabet : undefined;
}

/** Judges from pieces spread over `count` records. Undefined if they have no letter that says anything. */
export function alphabetAmong(fasta: Fasta, first: number, count: number): Alphabet | undefined {
  const { lengths } = fasta;
  const records = Math.min(count, SAMPLED_RECORDS);
  const counts = [0, 0, 0, 0, 0];
  for (let i = 0; i < records; i++) {
    const record = first + Math.floor((i * count) / records);
    const pieces = Math.ceil(Math.min(lengths[record] / SAMPLED_RESIDUES, SAMPLED_RECORDS / records, 20));
    for (let piece = 0; piece < pieces; piece++) {
      const start = Math.floor(((piece + 0.5) / pieces) * Math.max(0, lengths[record] - SAMPLED_RESIDUES));
      tally(fasta.residues(record, start, start + SAMPLED_RESIDUES), counts);
    }
  }
  return counts.some(Boolean) ? judge(counts) : undefined;
}

export function detectAlphabet(fasta: Fasta): Alphabet {
  return alphabetAmong(fasta, 0, fasta.lengths.length) ?? 'dna';
}
