import type { Fasta } from '../fasta/fasta.ts';
import type { Alphabet } from '../residues/alphabet.ts';
import { letterCodes } from './letters.ts';

const SAMPLED_RECORDS = 400;
const SAMPLED_RESIDUES = 1000;
/** Fewer letters than this can look like either kind by chance. */
const TELLING_LENGTH = 40;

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

/** Judges from pieces spread over the file. `stranger` is a record that looks like the other kind. */
export function detectAlphabet(fasta: Fasta): { alphabet: Alphabet; stranger?: number } {
  const { lengths } = fasta;
  const records = Math.min(lengths.length, SAMPLED_RECORDS);
  const total = [0, 0, 0, 0, 0];
  const verdicts = new Map<boolean, number>();
  for (let i = 0; i < records; i++) {
    const record = Math.floor((i * lengths.length) / records);
    const pieces = Math.ceil(Math.min(lengths[record] / SAMPLED_RESIDUES, SAMPLED_RECORDS / records, 20));
    const counts = [0, 0, 0, 0, 0];
    let seen = 0;
    for (let piece = 0; piece < pieces; piece++) {
      const start = Math.floor(((piece + 0.5) / pieces) * Math.max(0, lengths[record] - SAMPLED_RESIDUES));
      for (const byte of fasta.residues(record, start, start + SAMPLED_RESIDUES)) {
        if (classes[byte] < 0) continue;
        counts[classes[byte]]++;
        total[classes[byte]]++;
        seen++;
      }
    }
    const isProtein = judge(counts) === 'protein';
    if (seen >= TELLING_LENGTH && !verdicts.has(isProtein)) verdicts.set(isProtein, record);
  }
  const alphabet = judge(total);
  return { alphabet, stranger: verdicts.get(alphabet !== 'protein') };
}
