import { InputError } from '../../../runtime/errors.ts';
import { type Alphabet, reverseComplement } from '../../residues/alphabet.ts';
import { IUPAC } from '../records/letters.ts';

const LONGEST_MOTIF = 1000;
const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const AMINO_CODES: Readonly<Record<string, string>> = { B: 'DN', Z: 'EQ', J: 'IL', X: LETTERS.join('') };
/** A letter, [any of], [^none of] or {none of}, then perhaps a count: (3) or {3}. */
const ELEMENT = /(?:([A-Z.])|\[(\^?)([A-Z]+)\]|\{([A-Z]+)\})(?:\((\d+)\)|\{(\d+)\})?/y;

/** For each position of a motif, 1 for each byte that it accepts. */
export type Pattern = Uint8Array[];

/** An ambiguous letter in a sequence is accepted only if all that it may stand for is, so N matches nothing but N. */
function accepted(letters: string, isNegated: boolean, alphabet: Alphabet): Uint8Array {
  const meaningOf = (letter: string): string | undefined =>
    alphabet === 'protein' ? (AMINO_CODES[letter] ?? letter) : IUPAC[letter === 'X' ? 'N' : letter];
  const meant = Array.from(letters.replace('.', 'X'), (letter) => {
    const meaning = meaningOf(letter);
    if (!meaning) throw new InputError(`${letter} is not a base.`, 'Use A, C, G, T, U and the IUPAC codes.');
    return meaning;
  }).join('');
  const table = new Uint8Array(256);
  for (const letter of LETTERS) {
    if (![...(meaningOf(letter) ?? 'ACGT')].every((one) => meant.includes(one) !== isNegated)) continue;
    table[letter.charCodeAt(0)] = table[letter.toLowerCase().charCodeAt(0)] = 1;
  }
  return table;
}

/** The motif, in IUPAC or fixed-length PROSITE notation, and then for DNA its reverse complement if that differs. */
export function parseMotif(motif: string, alphabet: Alphabet): Pattern[] {
  const text = motif.toUpperCase().replace(/[\s-]/g, '');
  const forward: Pattern = [];
  for (let at = 0; at < text.length; at = ELEMENT.lastIndex) {
    ELEMENT.lastIndex = at;
    const element = ELEMENT.exec(text);
    if (!element) {
      throw new InputError(
        `The motif cannot be read from "${text.slice(at, at + 12)}" on.`,
        'Use letters, [ST] for either, {P} for any other, and x(3) for a fixed repeat.',
      );
    }
    const [, letter, caret, anyOf, noneOf, inParentheses, inBraces] = element as (string | undefined)[];
    const count = Number(inParentheses ?? inBraces ?? 1);
    if (forward.length + count > LONGEST_MOTIF) throw new InputError('A motif can have at most 1,000 positions.');
    const table = accepted(letter ?? anyOf ?? noneOf ?? '', Boolean(caret ?? noneOf), alphabet);
    for (let i = 0; i < count; i++) forward.push(table);
  }
  if (forward.length === 0) throw new InputError('The motif is empty.');
  if (alphabet !== 'dna') return [forward];

  const complementOf = reverseComplement(Uint8Array.from({ length: 256 }, (_, i) => 255 - i));
  const reverse = forward.map((table) => complementOf.map((byte) => table[byte])).reverse();
  const isPalindrome = reverse.every((table, i) => table.every((value, byte) => value === forward[i][byte]));
  return isPalindrome ? [forward] : [forward, reverse];
}

/** Calls `found` with the start of every match, overlapping ones too. */
export type Finder = (residues: Uint8Array, found: (start: number) => void) => void;

/** Shift-and (Baeza-Yates and Gonnet) over the first 31 positions. Any others are compared one by one. */
export function finderOf(pattern: Pattern): Finder {
  const head = Math.min(pattern.length, 31);
  const masks = new Int32Array(256);
  for (let i = 0; i < head; i++) pattern[i].forEach((accepts, byte) => (masks[byte] |= accepts << i));
  const whole = 1 << (head - 1);
  return (residues, found) => {
    const end = residues.length - (pattern.length - head);
    for (let at = 0, state = 0; at < end; at++) {
      state = ((state << 1) | 1) & masks[residues[at]];
      if ((state & whole) === 0) continue;
      const start = at - head + 1;
      let matched = head;
      while (matched < pattern.length && pattern[matched][residues[start + matched]]) matched++;
      if (matched === pattern.length) found(start);
    }
  };
}
