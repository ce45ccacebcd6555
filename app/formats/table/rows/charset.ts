import { InputError } from '../../../runtime/errors.ts';

const FALLBACK = 'windows-1252';

/** The encoding that the bytes show: by a byte-order mark or, for UTF-16, by the zero half of every ASCII letter. */
function evidentCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const start = bytes.subarray(0, 512);
  const zeros = [0, 1].map((half) => start.filter((byte, i) => byte === 0 && i % 2 === half).length);
  if (zeros[1] > start.length / 3 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > start.length / 3 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return undefined;
}

function decodeAs(charset: string, bytes: Uint8Array, partial: boolean): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    throw new InputError(`"${charset}" is not a known code page.`, 'Name one such as windows-1250 or shift_jis.');
  }
  try {
    // In one call some releases of Node read windows-1252 as Latin-1; as a stream none does.
    return decoder.decode(bytes, { stream: true }) + (partial ? '' : decoder.decode());
  } catch {
    return undefined;
  }
}

/** The encoding of a file that is read as a stream, from its start. */
export function charsetOf(head: Uint8Array): string {
  return evidentCharset(head) ?? (decodeAs('utf-8', head, true) === undefined ? FALLBACK : 'utf-8');
}

/** Files that passed through DOS tools can end in Ctrl-Z, and joined files keep the marks of their parts. */
export function plainLines(text: string): string {
  return text
    .replace(/\r*\n|\r/g, '\n')
    .replace(/^\uFEFF/gm, '')
    .replace(/\cZ\s*$/, '');
}

export interface DecodedText {
  /** Every line end is "\n". */
  text: string;
  warnings: string[];
}

/** A text file's content. With `partial`, the bytes are only its start and may end inside a character. */
export function decodeText(
  bytes: Uint8Array,
  name: string,
  { charset, partial = false }: { charset?: string; partial?: boolean } = {},
): DecodedText {
  const stated = evidentCharset(bytes) ?? charset;
  const exact = decodeAs(stated ?? 'utf-8', bytes, partial);
  if (exact === undefined && stated) {
    throw new InputError(`${name} is not valid ${stated} text.`, 'Save it again as UTF-8.');
  }
  const text = plainLines(exact ?? decodeAs(FALLBACK, bytes, partial) ?? '');
  if (exact !== undefined) return { text, warnings: [] };

  const first = text.search(/\P{ASCII}/u);
  const word =
    /\S*$/.exec(text.slice(Math.max(0, first - 15), first))?.[0] + text.slice(first, first + 15).split(/\s/)[0];
  const line = text.slice(0, first).split('\n').length;
  const warning = `${name} is not UTF-8, so it was read as ${FALLBACK}: line ${line} then has "${word}". If that is wrong, name the code page with --charset.`;
  return { text, warnings: [warning] };
}
