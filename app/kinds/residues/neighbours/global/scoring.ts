import type { Alphabet } from '../../alphabet.ts';
import { BLOSUM62, EDNAFULL, type Matrix } from './matrices.ts';

/** A residue's code is its place in the matrix, from 1. As in needle, a letter that the matrix lacks scores 0. */
const UNSCORED = 0;
const SKIPPED = 255;

export function matrixOf(alphabet: Alphabet): Matrix {
  return alphabet === 'protein' ? BLOSUM62 : EDNAFULL;
}

/** Whether a byte of a stored sequence is a residue, and not a gap of some earlier alignment. */
export function isResidue(byte: number): boolean {
  return /[A-Za-z*]/.test(String.fromCharCode(byte));
}

function codeTable({ letters }: Matrix, synonyms: Record<string, string>): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => {
    const letter = String.fromCharCode(byte).toUpperCase();
    return isResidue(byte) ? letters.indexOf(synonyms[letter] ?? letter) + 1 : SKIPPED;
  });
}

const proteinCodes = codeTable(BLOSUM62, {});
const nucleotideCodes = codeTable(EDNAFULL, { U: 'T', X: 'N' });
const complements = Uint8Array.of(UNSCORED, ...encode(Buffer.from('TGCASWYRMKVBDHN'), 'dna'));

/** The codes of a sequence's residues. Case is ignored and gaps are left out. */
export function encode(text: Uint8Array, alphabet: Alphabet): Uint8Array {
  const table = alphabet === 'protein' ? proteinCodes : nucleotideCodes;
  const codes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = table[text[i]];
    if (code !== SKIPPED) codes[length++] = code;
  }
  return codes.subarray(0, length);
}

export function otherStrand(codes: Uint8Array): Uint8Array {
  return codes.map((code) => complements[code]).reverse();
}

/** The forms in which a sequence is compared: DNA also as its reverse complement. */
export function strandsOf(codes: Uint8Array, alphabet: Alphabet): Uint8Array[] {
  return alphabet === 'dna' ? [codes, otherStrand(codes)] : [codes];
}
