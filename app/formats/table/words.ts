// Residues that are written as words with spaces between them, as language models take them.

/** What a tokeniser puts around a sequence. */
const FRAME = /^(\[(CLS|SEP|PAD)\]|<(cls|sep|pad|bos|eos|\/?s)>)$/i;

const THREE_LETTERS =
  'ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL SEC PYL ASX GLX XAA UNK TER';
const ONE_LETTER = new Map(THREE_LETTERS.split(' ').map((code, i) => [code, 'ARNDCQEGHILKMFPSTWYVUOBZXX*'[i]]));

export function wordsOf(cell: string): string[] {
  return /\s/.test(cell) ? cell.split(/\s+/).filter((word) => !FRAME.test(word)) : [cell];
}

/** The amino acid that each word is the three-letter code of, if it is one. */
export function codesOf(cell: string): (string | undefined)[] {
  return cell.split(/[\s-]+/).map((code) => ONE_LETTER.get(code.toUpperCase()));
}

/**
 * A cell without its spaces, if its words are those of a sequence and not of a phrase: single letters, words of one
 * length, bases, or codes of amino acids.
 */
export function withoutSpaces(cell: string): string {
  const codes = /^\w{3}[\s-]/.test(cell) ? codesOf(cell) : [];
  if (codes.length > 1 && codes.every(Boolean)) return codes.join('');
  const words = wordsOf(cell);
  if (words.length < 3) return cell;
  const joined = words.join('');
  const areAlike = words.slice(0, -1).every((word) => word.length === words[0].length);
  return (areAlike && words.length > 3) || /^[ACGTUN]+$/i.test(joined) || joined.length === words.length
    ? joined
    : cell;
}
