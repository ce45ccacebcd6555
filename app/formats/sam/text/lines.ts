import { InputError } from '../../../runtime/errors.ts';
import { chunkAt, type Content } from '../../fasta/content.ts';

const LF = 0x0a;
const CR = 0x0d;

/** Under the longest string that V8 can hold. */
const MAX_LINE_BYTES = 2 ** 28;

export interface Line {
  text: string;
  start: number;
  /** Where the next line starts. */
  next: number;
  endsInReturn?: boolean;
  /** Whether the file ends in it, with no line end. */
  unended?: boolean;
}

/** The lines from a position on, the first of them perhaps in part. CRLF gives an empty line after each. */
export function* linesFrom(content: Content, start: number): Generator<Line> {
  const scratch = Buffer.allocUnsafe(2 ** 17);
  let pending: Buffer[] = [];
  for (let position = start; position < content.size;) {
    const chunk = chunkAt(content, position, scratch);
    const bytes = Buffer.from(chunk.bytes.buffer, chunk.bytes.byteOffset, chunk.bytes.length);
    let at = position - chunk.start;
    const find = (byte: number): number => (bytes.indexOf(byte, at) + 1 || Infinity) - 1;
    for (let lf = find(LF), cr = find(CR), end; (end = Math.min(lf, cr)) < Infinity;) {
      const text =
        pending.length > 0
          ? Buffer.concat([...pending, bytes.subarray(at, end)]).toString()
          : bytes.toString('utf8', at, end);
      at = end + 1;
      yield { text, start, next: chunk.start + at, endsInReturn: end === cr };
      start = chunk.start + at;
      pending = [];
      if (end === lf) lf = find(LF);
      else cr = find(CR);
    }
    pending.push(Buffer.from(bytes.subarray(at)));
    position = chunk.start + bytes.length;
    if (position - start > MAX_LINE_BYTES) {
      throw new InputError(`${content.name} has a line of over 256 MB.`, 'Check that it is the right file.');
    }
  }
  if (start < content.size) yield { text: Buffer.concat(pending).toString(), start, next: content.size, unended: true };
}

/** The lines that begin at a position or after it, with CRLF as one line end. */
export function* wholeLinesFrom(content: Content, start: number): Generator<Line> {
  let followsReturn = false;
  // From one byte early, the first line is the rest of one that began before.
  for (const line of linesFrom(content, Math.max(0, start - 1))) {
    if (line.start >= start && (!followsReturn || line.text || line.endsInReturn)) yield line;
    followsReturn = line.endsInReturn === true;
  }
}

/** The number, from 1, of the line that starts at a position. It reads all that comes before, so it is for messages. */
export function lineNumber(content: Content, position: number): number {
  const scratch = Buffer.allocUnsafe(2 ** 17);
  let line = 1;
  for (let at = 0, previous = 0; at < position;) {
    const { bytes, start } = chunkAt(content, at, scratch);
    for (const end = Math.min(position, start + bytes.length); at < end; at++) {
      const byte = bytes[at - start];
      if (byte === CR || (byte === LF && previous !== CR)) line++;
      previous = byte;
    }
  }
  return line;
}
