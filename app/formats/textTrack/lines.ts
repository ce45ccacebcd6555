import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { fieldsOf, positionOf } from '../bed/lines.ts';
import { CR, LF, SPACE, TAB } from '../fasta/cursor.ts';
import { isAside, type Layout, type TextTrack, valueOf } from './layout.ts';

/** From 0 and half-open. A fragment's value is 1. */
export type VisitSpan = (start: number, end: number, value: number) => void;

const LONGEST_LINE = 2 ** 20;
const LAST_POSITION = 2 ** 32 - 1;
const [ZERO, POINT] = [0x30, 0x2e];

/** Two values for one base could be meant as a sum, or be those of two tracks in one file. */
export function checkApart({ format, name }: TextTrack, contig: string, lastEnd: number, start: number): void {
  if (format !== 'bedGraph' || start >= lastEnd) return;
  throw new InputError(
    `${name} has two values for ${contig}:${formatCount(start + 1)}, and a bedGraph may have only one.`,
    'Give each track a file of its own, with starts that count from 0.',
  );
}

/** Reads the lines of a text that comes in pieces. After each `next` its fields are those of one line. */
export class SpanLines {
  contig = '';
  start = 0;
  end = 0;
  value = 1;
  /** Counts from the first piece. */
  line = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  /** Where the last whole line of `bytes` ends. */
  private limit = 0;
  /** The last line's first field, as it is stored. */
  private contigBytes = Buffer.alloc(0);

  constructor(
    private readonly layout: Layout,
    private readonly pieces: Iterator<Uint8Array>,
    /** Makes the error for a line that "has no value". */
    private readonly fault: (problem: string, line: number) => Error,
  ) {}

  next(): boolean {
    while (this.at < this.limit || this.refill()) {
      this.line++;
      if (!this.readPlain() && !this.readAny()) continue;
      if (this.end > this.start && this.end <= LAST_POSITION) return true;
      throw this.fault(
        this.end > this.start ? 'lies past 4.29 billion bases' : 'does not end after it starts',
        this.line,
      );
    }
    return false;
  }

  /** The common line, with no string made: the last one's contig, then digits and tabs. */
  private readPlain(): boolean {
    const { bytes, contigBytes } = this;
    let { at } = this;
    for (let i = 0; i < contigBytes.length; i++) if (bytes[at++] !== contigBytes[i]) return false;
    if (contigBytes.length === 0 || bytes[at] !== TAB) return false;
    const isGraph = this.layout.format === 'bedGraph';
    for (let field = 1; field < this.layout.fields; field++) {
      if (bytes[at++] !== TAB) return false;
      const first = at;
      if (field > 2 && !isGraph) {
        while (bytes[at] > SPACE) at++;
        if (at === first) return false;
        continue;
      }
      let [number, scale] = [0, 1];
      for (let digit; (digit = bytes[at] - ZERO) >>> 0 < 10; at++) number = 10 * number + digit;
      if (at === first) return false;
      if (field === 3 && bytes[at] === POINT) {
        for (let digit; (digit = bytes[++at] - ZERO) >>> 0 < 10; scale *= 10) number = 10 * number + digit;
      }
      // Up to 15 digits and their power of ten are exact, and so the quotient is rounded as `Number` rounds.
      if (at - first > 15) return false;
      if (field === 1) this.start = number;
      else if (field === 2) this.end = number;
      else this.value = number / scale;
    }
    return this.endLine(at);
  }

  /** False for a line that holds no span. */
  private readAny(): boolean {
    const { bytes, at, layout } = this;
    let end = at;
    while (!this.endLine(end)) end++;
    const text = bytes.toString('utf8', at, end).trim();
    if (isAside(text)) return false;
    const fields = fieldsOf(text, 'blank');
    if (fields.length !== layout.fields) {
      throw this.fault(`has ${fields.length} fields where the first has ${layout.fields}`, this.line);
    }
    const checked = (field: number, value: number, role: string): number => {
      if (field < 3 ? value >= 0 : Number.isFinite(Math.fround(value))) return value;
      throw this.fault(`has "${fields[field].slice(0, 40)}" as its ${role}`, this.line);
    };
    if (fields[0] !== this.contig) this.contigBytes = Buffer.from((this.contig = fields[0]));
    this.start = checked(1, positionOf(fields[1]), 'start');
    this.end = checked(2, positionOf(fields[2]), 'end');
    if (layout.format === 'bedGraph') this.value = checked(3, valueOf(fields[3]), 'value');
    return true;
  }

  /** Passes a line's end, if one is at `at`. */
  private endLine(at: number): boolean {
    const { bytes } = this;
    if (bytes[at] !== LF && bytes[at] !== CR) return false;
    this.at = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    return true;
  }

  private refill(): boolean {
    let rest = this.bytes.subarray(this.at);
    for (this.at = this.limit = 0; this.limit === 0; rest = this.bytes) {
      if (rest.length > LONGEST_LINE) throw this.fault('is longer than a megabyte', this.line + 1);
      const piece = this.pieces.next();
      this.bytes = Buffer.concat(piece.done ? (rest.length > 0 ? [rest, Uint8Array.of(LF)] : []) : [rest, piece.value]);
      if (piece.done && rest.length === 0) return false;
      // A CR at the very end may be half of a CRLF.
      this.limit = 1 + Math.max(this.bytes.lastIndexOf(LF), this.bytes.subarray(0, -1).lastIndexOf(CR));
    }
    return true;
  }
}
