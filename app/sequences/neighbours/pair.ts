import { type Alphabet, reverseComplement } from '../../residues/alphabet.ts';
import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { Aligner, Move } from './aligner.ts';
import { encode, isResidue, strandsOf } from './scoring.ts';

/** Two sequences as needle aligns them, in capitals and with `-` for gaps. */
export interface PairAlignment {
  first: string;
  second: string;
  /** Whether `second` is shown as its reverse complement. */
  reversed: boolean;
  matches: number;
  columns: number;
  identity: number;
  score: number;
}

export const LONGEST_SHOWN = 10_000;

function lettersOf(text: Uint8Array): string {
  return Buffer.from(text.filter(isResidue)).toString('latin1').toUpperCase();
}

function turnedRound(text: string): string {
  return Buffer.from(reverseComplement(Buffer.from(text))).toString();
}

function withGaps(query: string, target: string, moves: Uint8Array): [string, string] {
  let [top, bottom, i, j] = ['', '', query.length, target.length];
  for (const move of moves) {
    top = (i > 0 && (j === 0 || move !== Move.targetOnly) ? query[i - 1] : '-') + top;
    bottom = (j > 0 && (i === 0 || move !== Move.queryOnly) ? target[j - 1] : '-') + bottom;
    if (top[0] !== '-') i--;
    if (bottom[0] !== '-') j--;
  }
  return [top, bottom];
}

/** The alignment from which two sequences get their identity. */
export function alignPair(a: Uint8Array, b: Uint8Array, alphabet: Alphabet): PairAlignment {
  const longest = Math.max(a.length, b.length);
  if (longest > LONGEST_SHOWN) {
    throw new InputError(
      `An alignment is shown for sequences of up to ${formatCount(LONGEST_SHOWN)} residues, and one of these has ${formatCount(longest)}.`,
      'Cut them into windows with --window.',
    );
  }
  const texts = [lettersOf(a), lettersOf(b)];
  if (texts.includes('')) throw new InputError('A sequence with no residues cannot be aligned.');

  // As in the search, it is the longer or else the later sequence that is turned round, which can break a tie differently.
  const swapped = texts[1].length >= texts[0].length;
  const [query, target] = swapped ? texts.reverse() : texts;
  const aligner = Aligner.of(alphabet);
  const alignments = strandsOf(encode(Buffer.from(query), alphabet), alphabet).map((strand, index) => {
    aligner.align(strand, [encode(Buffer.from(target), alphabet)]);
    const reversed = index > 0;
    const rows = withGaps(reversed ? turnedRound(query) : query, target, aligner.moves(0));
    if (swapped) rows.reverse();
    const [first, second] = reversed && !swapped ? rows.map(turnedRound) : rows;
    return {
      first,
      second,
      reversed,
      matches: aligner.matches(0),
      columns: aligner.columns(0),
      identity: aligner.identity(0),
      score: aligner.score(0),
    };
  });
  return alignments.reduce((best, other) => (other.identity > best.identity ? other : best));
}
