// What a search of sequences checks and what it does not, for the verdict.
import { formatCount, formatShare } from '../../../runtime/wording.ts';
import type { Alphabet } from '../alphabet.ts';
import { MOST_HITS } from './candidates/mmseqs.ts';
import { matrixOf } from './global/scoring.ts';
import { K } from './kmers/sketch.ts';
import { limits, type LocalSearch, type Plan } from './plan.ts';

const searches = {
  all: 'Every pair was aligned, unless its lengths alone ruled it out.',
  prefilter: 'Pairs were aligned if they passed a k-mer prefilter, which can miss distant ones.',
  mmseqs2: `Pairs were aligned if MMseqs2 found them, up to ${formatCount(MOST_HITS)} for each sequence; it can miss distant ones.`,
};

/** "50% of the shorter sequence", "40 residues". */
export function describeOverlap({ minOverlap }: LocalSearch): string {
  return minOverlap > 1 ? `${formatCount(minOverlap)} residues` : `${formatShare(minOverlap)} of the shorter sequence`;
}

/** `local` is in the plan only if shared regions count, here and below. */
export function describeMeasure({ alignment, local }: Plan, alphabet: Alphabet): string {
  const ways = [
    alignment ? `global alignment, ${matrixOf(alphabet).name}` : `estimated from shared ${K}-mers`,
    local && `or a significant local alignment over ${describeOverlap(local)}`,
    alphabet === 'dna' && 'both strands',
  ];
  return `sequence identity (${ways.filter(Boolean).join(', ')})`;
}

export function describeSearch({ alignment, kmers, local }: Plan): string {
  const sentences = alignment ? [searches[alignment.candidates]] : [];
  if (kmers) {
    const pairs = alignment
      ? `Pairs with a sequence of over ${formatCount(limits.alignedBases)} bases were instead`
      : 'Pairs were';
    const which = kmers.thinning === 1 ? 'all' : `a sample of 1 in ${formatCount(kmers.thinning)}`;
    sentences.push(`${pairs} compared by ${which} of their ${K}-mers, which gives an estimate of identity.`);
  }
  if (local?.candidates === 'prefilter' && (alignment?.candidates ?? 'all') === 'all') {
    sentences.push('Pairs were aligned locally if they passed a k-mer prefilter, which can miss distant ones.');
  }
  return sentences.join(' ');
}

/** Here `local` is in the plan either way. */
export function describeUnchecked({ alignment, kmers, local }: Plan, alphabet: Alphabet, counted: boolean): string[] {
  const unaligned = local ? `sequences of over ${formatCount(limits.alignedBases)} bases` : 'these sequences';
  const screened = (alignment?.candidates ?? 'all') !== 'all' || (counted && local?.candidates === 'prefilter');
  return [
    local && !counted && 'shared regions, except by a second look from held-out to train',
    local && `shared regions under ${describeOverlap(local)}`,
    kmers && (alignment ?? !local) && `shared regions of ${unaligned} that keep few ${K}-mers`,
    screened && 'pairs that the prefilter missed',
    alphabet === 'rna' && 'the other strand',
    `homology${alphabet === 'dna' ? '' : ' or a shared fold'} below the threshold`,
  ].filter((phrase) => typeof phrase === 'string');
}
