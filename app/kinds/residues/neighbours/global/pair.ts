import { InputError } from '../../../../runtime/errors.ts';
import { Job } from '../../../../runtime/job.ts';
import { formatCount } from '../../../../runtime/wording.ts';
import { type Alphabet, reverseComplement } from '../../alphabet.ts';
import { LocalAligner, localIdentity } from '../local/aligner.ts';
import { DEFAULT_OVERLAP } from '../options.ts';
import { Aligner, Move } from './aligner.ts';
import { encode, isResidue, strandsOf } from './scoring.ts';

/** Two sequences aligned, in capitals and with `-` for gaps. */
export interface Aligned {
  first: string;
  second: string;
  /** Whether `second` is shown as its reverse complement. */
  reversed: boolean;
  /** The position, from 1, of each one's first letter in its own sequence. A reversed one counts down from there. */
  starts: [number, number];
  matches: number;
  /** Those that identity is a share of. */
  columns: number;
  identity: number;
  score: number;
}

/** As needle aligns two sequences, and the region that they share, if they share one. */
export interface PairAlignment extends Aligned {
  region?: Aligned;
}

type Range = [start: number, end: number];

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

/** The alignments from which two sequences get their identity. */
export function alignPair(
  a: Uint8Array,
  b: Uint8Array,
  alphabet: Alphabet,
  minOverlap = DEFAULT_OVERLAP,
): PairAlignment {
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
  const layOut = (reversed: boolean, moves: Uint8Array, inQuery: Range, inTarget: Range) => {
    const rows = withGaps((reversed ? turnedRound(query) : query).slice(...inQuery), target.slice(...inTarget), moves);
    const ranges = [reversed ? [query.length - inQuery[1], query.length - inQuery[0]] : inQuery, inTarget];
    if (swapped) [rows, ranges].forEach((both) => both.reverse());
    const [first, second] = reversed && !swapped ? rows.map(turnedRound) : rows;
    const starts: Aligned['starts'] = [ranges[0][0] + 1, reversed ? ranges[1][1] : ranges[1][0] + 1];
    return { first, second, reversed, starts };
  };

  const strands = strandsOf(encode(Buffer.from(query), alphabet), alphabet);
  const targets = [encode(Buffer.from(target), alphabet)];
  const aligner = Aligner.of(alphabet);
  const wholes = strands.map((strand, index): Aligned => {
    aligner.align(strand, targets);
    return {
      ...layOut(index > 0, aligner.moves(0), [0, query.length], [0, target.length]),
      matches: aligner.matches(0),
      columns: aligner.columns(0),
      identity: aligner.identity(0),
      score: aligner.score(0),
    };
  });
  const regions = strands.flatMap((strand, index): Aligned[] => {
    const [region] = LocalAligner.of(alphabet).sharedRegions(strand, targets, minOverlap, new Job());
    if (!region) return [];
    const { moves, matches, pairs, score } = region;
    return [
      {
        ...layOut(index > 0, moves, region.query, region.target),
        matches,
        columns: pairs,
        identity: localIdentity(region),
        score,
      },
    ];
  });
  const closer = (best: Aligned, other: Aligned): Aligned => (other.identity > best.identity ? other : best);
  return { ...wholes.reduce(closer), region: regions.length > 0 ? regions.reduce(closer) : undefined };
}
