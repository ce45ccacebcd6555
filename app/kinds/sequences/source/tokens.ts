// How the words in a column of a table make its sequences.
import { MISSING, sampleOf } from '../../../formats/table/sides.ts';
import { codesOf, wordsOf } from '../../../formats/table/words.ts';

/** The share of a column's cells that must follow a rule for it to be the column's. */
const MOST = 0.75;
/** Fewer letters than this could be shared between neighbouring words by chance. */
const TELLING_OVERLAP = 10;

/** How the words of a column make a sequence: end to end, as k-mers that begin `step` apart, or as codes such as Met. */
export type Spelling = { type: 'joined' } | { type: 'k-mers'; k: number; step: number } | { type: 'three letters' };

/** The last k-mer may be shorter than the others. */
function overlapAt(words: string[], k: number, step: number): boolean {
  return words.every((word, i) => {
    if (i === 0) return word.length === k || words.length === 1;
    const shared = words[i - 1].slice(step);
    return words[i - 1].length === k && word.length <= k && word.slice(0, shared.length) === shared;
  });
}

function holdsForMost<T>(cells: T[], rule: (cell: T) => boolean): boolean {
  return cells.length > 0 && cells.filter(rule).length >= MOST * cells.length;
}

/** `step` is the user's word on k-mers. */
export function spellingOf(column: string[], step?: number): Spelling {
  const sample = sampleOf(column);
  const divided = sample.map(wordsOf).filter((words) => words.length > 1);
  const k = divided.map(([first]) => first.length).sort((a, b) => a - b)[divided.length >> 1] ?? 0;
  if (step) return step < k ? { type: 'k-mers', k, step } : { type: 'joined' };
  const coded = sample.filter((cell) => !MISSING.test(cell)).map(codesOf);
  if (holdsForMost(coded, (codes) => codes.filter(Boolean).length > Math.max(1, codes.length / 2)))
    return { type: 'three letters' };

  const joints = divided.reduce((sum, words) => sum + words.length - 1, 0);
  for (let step = 1; step < k && joints * (k - step) >= TELLING_OVERLAP; step++) {
    if (holdsForMost(divided, (words) => overlapAt(words, k, step))) return { type: 'k-mers', k, step };
  }
  return { type: 'joined' };
}

/** The residues of a cell, or undefined if it is not spelled as its column is. */
export function residuesOf(cell: string, spelling: Spelling): string | undefined {
  if (spelling.type === 'three letters') {
    const codes = codesOf(cell);
    return codes.every(Boolean) ? codes.join('') : undefined;
  }
  const words = wordsOf(cell);
  if (spelling.type === 'joined') return words.join('');
  const { k, step } = spelling;
  return overlapAt(words, k, step) ? words.map((word, i) => word.slice(i && k - step)).join('') : undefined;
}

export function describeSpelling(spelling: Spelling): string {
  if (spelling.type === 'joined') return 'residues';
  return spelling.type === 'k-mers' ? `overlapping ${spelling.k}-mers` : 'three-letter codes of amino acids';
}
