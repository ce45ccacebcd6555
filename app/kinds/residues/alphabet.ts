export type Alphabet = 'dna' | 'rna' | 'protein';

const BASES = 'ACGT';
const AMINO_ACIDS = 'ACDEFGHIKLMNPQRSTVWY';

/** The one-hot columns. RNA has those of DNA, with U as T. */
export function lettersOf(alphabet: Alphabet): string {
  return alphabet === 'protein' ? AMINO_ACIDS : BASES;
}

/** What each token stands for: padding, the letters, any ambiguity code, a gap and a stop. */
export function vocabularyOf(alphabet: Alphabet): string[] {
  return ['<pad>', ...lettersOf(alphabet), alphabet === 'protein' ? 'X' : 'N', '-', '*'];
}

function buildTokenTable(alphabet: Alphabet): Uint8Array {
  const vocabulary = vocabularyOf(alphabet);
  const synonyms: Record<string, string> = alphabet === 'protein' ? { '.': '-' } : { '.': '-', U: 'T' };
  const ambiguous = lettersOf(alphabet).length + 1;
  return new Uint8Array(256).map((_, code) => {
    const letter = code < 128 ? String.fromCharCode(code).toUpperCase() : '';
    const token = vocabulary.indexOf(synonyms[letter] ?? letter);
    return token < 0 ? ambiguous : token;
  });
}

const nucleotideTokens = buildTokenTable('dna');
const proteinTokens = buildTokenTable('protein');

/** For each ASCII code, its index in the vocabulary. */
export function tokenTable(alphabet: Alphabet): Uint8Array {
  return alphabet === 'protein' ? proteinTokens : nucleotideTokens;
}

const complements = new Uint8Array(256).map((_, code) => code);
for (const [base, complement] of ['AT', 'TA', 'UA', 'CG', 'GC', 'RY', 'YR', 'KM', 'MK', 'BV', 'VB', 'DH', 'HD']) {
  complements[base.charCodeAt(0)] = complement.charCodeAt(0);
  complements[base.toLowerCase().charCodeAt(0)] = complement.toLowerCase().charCodeAt(0);
}

/** The other strand of ASCII bases, IUPAC codes and case included. A pairs with T, in RNA too. */
export function reverseComplement(bases: Uint8Array, into: Uint8Array = new Uint8Array(bases.length)): Uint8Array {
  for (let i = 0, last = bases.length - 1; i <= last; i++) into[i] = complements[bases[last - i]];
  return into;
}
