import { type Alphabet, lettersOf } from '../../residues/alphabet.ts';

/** Each IUPAC code, and the bases that it stands for. */
export const IUPAC: Readonly<Record<string, string>> = {
  ...{ A: 'A', C: 'C', G: 'G', T: 'T', U: 'T', R: 'AG', Y: 'CT', S: 'CG', W: 'AT', K: 'GT', M: 'AC' },
  ...{ B: 'CGT', D: 'AGT', H: 'ACT', V: 'ACG', N: 'ACGT' },
};

/** A table from a byte, in either case, to the number of the group of letters that holds it, or to `other`. */
export function letterCodes(groups: readonly string[], other = -1): Int8Array {
  const codes = new Int8Array(256).fill(other);
  groups.forEach((letters, code) => {
    for (const letter of letters + letters.toLowerCase()) codes[letter.charCodeAt(0)] = code;
  });
  return codes;
}

/** The letters that are not ambiguous, in the order of a one-hot tensor's columns. */
export function definiteLetters(alphabet: Alphabet): string[] {
  return alphabet === 'protein' ? [...lettersOf(alphabet)] : ['A', 'C', 'G', 'TU'];
}

export function asText(residues: Uint8Array): string {
  return new TextDecoder().decode(residues);
}
