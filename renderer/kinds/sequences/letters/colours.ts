import type { Alphabet } from '../../../../app/kinds/residues/alphabet.ts';
import type { Scheme } from '../../../widgets/colours.ts';

type Group = [letters: string, light: string, dark: string, meaning?: string];

// Tints that text stays readable on. Bases have IGV's hues, and amino acids those of Clustal X.
const BASES: Group[] = [
  ['A', '#a5dfa5', '#27632f'],
  ['C', '#a9c6f7', '#2a4f94'],
  ['G', '#f7d28c', '#7a5613'],
  ['TU', '#f5aaaa', '#8a2f35'],
];
const AMINO_ACIDS: Group[] = [
  ['AILMFWVC', '#b5cff7', '#2a4f94', 'hydrophobic'],
  ['KR', '#f5aaaa', '#8a2f35', 'positive'],
  ['DE', '#e2b4ec', '#6e3580', 'negative'],
  ['NQST', '#b0e3b0', '#27632f', 'polar'],
  ['HY', '#a6e2e2', '#1b6064', 'aromatic'],
  ['G', '#f9cd9f', '#834a17', 'glycine'],
  ['P', '#eee897', '#615c12', 'proline'],
];
const OTHER = { light: '#e4e7eb', dark: '#3a4048' };

/** A background for each ASCII code. */
export function residueColours(alphabet: Alphabet, scheme: Scheme): string[] {
  const colours = new Array<string>(256).fill(OTHER[scheme]);
  for (const [letters, light, dark] of alphabet === 'protein' ? AMINO_ACIDS : BASES) {
    for (const letter of letters + letters.toLowerCase()) colours[letter.charCodeAt(0)] = { light, dark }[scheme];
  }
  return colours;
}

/** What the colours stand for, as a letter of each group and its name. */
export function colourKey(alphabet: Alphabet): [letter: string, name: string][] {
  if (alphabet === 'protein') return AMINO_ACIDS.map(([letters, , , meaning = '']) => [letters[0], meaning]);
  return Array.from(alphabet === 'rna' ? 'ACGU' : 'ACGT', (letter) => [letter, letter]);
}
