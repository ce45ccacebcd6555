import { InputError } from '../../runtime/errors.ts';
import { Growing } from '../../runtime/growing.ts';
import type { Job } from '../../runtime/job.ts';
import { formatCount } from '../../runtime/wording.ts';
import type { Content } from './content.ts';
import { AT, Cursor, END, GREATER, HASH, isResidue, PLUS, SEMICOLON, SPACE, TAB } from './cursor.ts';
import { IndexBuilder, type SequenceIndex, STRETCH } from './sequenceIndex.ts';

/** For each record, the residues and the bytes of a full line, as in a .fai. */
export interface LineLayout {
  residues: Uint32Array;
  bytes: Uint32Array;
}

export interface Scan {
  index: SequenceIndex;
  /** Records with no usable sequence, and why. Their length is 0. */
  unreadable: Map<number, string>;
  /** Present if a .fai can describe every record: FASTA in which all lines of a record but its last are alike. */
  layout?: LineLayout;
}

const MOST_UNREADABLE = 5_000_000;
const PROGRESS_BYTES = 2 ** 23;
const NUL = 0x00;
const CTRL_Z = 0x1a;

export function describeByte(byte: number): string {
  return byte > SPACE && byte < 0x7f ? `"${String.fromCharCode(byte)}"` : `the byte 0x${byte.toString(16)}`;
}

class Scanner {
  private readonly cursor: Cursor;
  private readonly builder: IndexBuilder;
  private readonly unreadable = new Map<number, string>();
  private readonly lineResidues = new Growing(Uint32Array);
  private readonly lineBytes = new Growing(Uint32Array);
  private even = true;
  /** Of the record being read. */
  private length = 0;
  private fault?: string;

  constructor(
    private readonly content: Content,
    job: Job,
  ) {
    let reported = 0;
    this.builder = new IndexBuilder(content.name);
    this.cursor = new Cursor(content, (position) => {
      if (position - reported < PROGRESS_BYTES) return;
      job.progress(`Indexing ${content.name}`, (reported = position), content.size);
    });
  }

  scan(): Scan {
    const first = this.nextRecord();
    if (first === GREATER) return this.fasta();
    if (first === AT) return this.fastq();
    if (first === END) throw new InputError(`${this.content.name} holds no sequences.`, 'Check that it is whole.');
    throw this.error('is not a header.', 'FASTA begins with ">" and FASTQ with "@".');
  }

  private error(problem: string, remedy: string): InputError {
    return new InputError(`Line ${formatCount(this.cursor.line)} of ${this.content.name} ${problem}`, remedy);
  }

  /** Passes blank lines, and comments before the first record, and gives the byte that follows. */
  private nextRecord(): number {
    const { cursor } = this;
    for (;;) {
      if (cursor.endLine()) continue;
      const byte = cursor.peek();
      if (byte === SPACE || byte === TAB || byte === CTRL_Z) cursor.skip();
      else if (this.builder.count === 0 && (byte === SEMICOLON || byte === HASH)) cursor.restOfLine();
      else if (!cursor.skipByteOrderMark()) return byte;
      this.even = false;
    }
  }

  private beginRecord(): void {
    this.cursor.skip();
    this.builder.readHeader(this.cursor);
    this.cursor.endLine();
    this.length = 0;
    this.fault = undefined;
  }

  private endRecord(): void {
    const fault = this.fault ?? (this.length === 0 ? 'has no sequence' : undefined);
    if (fault) {
      if (this.unreadable.size === MOST_UNREADABLE) {
        throw this.error('ends the five millionth record that cannot be read.', 'Check that the file holds sequences.');
      }
      this.unreadable.set(this.builder.count, fault);
      this.even = false;
    }
    this.builder.endRecord(fault ? 0 : this.length);
  }

  /**
   * MMseqs2 ends each alignment of an A3M with a NUL, and DOS tools end a file with Ctrl-Z. Passes such a mark if it
   * ends the file, or stands alone before a header.
   */
  private skipEndMark(beginsLine: boolean): boolean {
    const { cursor } = this;
    const { position, line } = cursor;
    cursor.skip();
    while (cursor.endLine());
    if (cursor.peek() === END || (beginsLine && cursor.peek() === GREATER)) return true;
    cursor.seek(position);
    cursor.line = line;
    return false;
  }

  /** Reads to the end of a line, or up to a header that only white space precedes. */
  private sequenceLine(): void {
    const { cursor } = this;
    const before = this.length;
    for (let byte = cursor.peek(); byte !== END; byte = cursor.peek()) {
      if (isResidue[byte]) {
        const intoStretch = this.length % STRETCH;
        if (intoStretch === 0) this.builder.mark(cursor.position);
        this.length += cursor.skipResidues(STRETCH - intoStretch);
        continue;
      }
      if (cursor.endLine()) return;
      this.even = false;
      if (byte === GREATER) {
        if (this.length === before) return;
        throw this.error('has a header glued to the end of a sequence.', 'Put a line break before its ">".');
      }
      if ((byte === NUL || byte === CTRL_Z) && this.skipEndMark(this.length === before)) return;
      if (byte === NUL) {
        throw this.error(
          'has zero bytes, which are not text.',
          'If it is UTF-16, save it as UTF-8. If not, copy it again.',
        );
      }
      if (byte === SPACE || byte === TAB) cursor.skip();
      else if (byte === SEMICOLON && this.length === before) cursor.restOfLine();
      else if (!(cursor.skipByteOrderMark() && cursor.peek() === GREATER)) {
        this.fault ??= `has ${describeByte(byte)}, which is not a residue, on line ${formatCount(cursor.line)}`;
        if (cursor.peek() === byte) cursor.skip();
      }
    }
  }

  private fasta(): Scan {
    const { cursor } = this;
    while (cursor.peek() === GREATER) {
      this.beginRecord();
      let fullResidues = -1;
      let fullBytes = 0;
      let wasShort = false;
      for (let byte = cursor.peek(); byte !== GREATER && byte !== END; byte = cursor.peek()) {
        const start = cursor.position;
        const before = this.length;
        this.sequenceLine();
        const residues = this.length - before;
        const bytes = cursor.position - start;
        if (fullResidues < 0) {
          fullResidues = residues;
          // samtools counts a line end that the last line lacks.
          fullBytes = Math.max(bytes, residues + 1);
        }
        if (residues > fullResidues || (wasShort && residues > 0)) this.even = false;
        if (residues !== fullResidues || bytes !== fullBytes) wasShort = true;
      }
      this.lineResidues.push(fullResidues);
      this.lineBytes.push(fullBytes);
      this.endRecord();
    }
    const isEven = this.even && !cursor.sawBareReturn;
    const layout = isEven ? { residues: this.lineResidues.finish(), bytes: this.lineBytes.finish() } : undefined;
    return { index: this.builder.finish(), unreadable: this.unreadable, layout };
  }

  private fastq(): Scan {
    const { cursor } = this;
    const qualities = new Growing(Float64Array);
    for (let byte = AT; byte !== END; byte = this.nextRecord()) {
      if (byte !== AT) throw this.error('should begin a record with "@".', 'Check the record before it.');
      this.beginRecord();
      let written = 0;
      while (cursor.peek() !== PLUS) {
        if (cursor.peek() === END) throw this.cutShort();
        if (cursor.peek() === AT || cursor.peek() === GREATER) {
          throw this.error('begins a record, but the one before it has no qualities.', 'Add its "+" line and them.');
        }
        const start = cursor.position;
        const before = this.length;
        this.sequenceLine();
        written += this.fault ? this.widthOfLine(start) : this.length - before;
      }
      cursor.restOfLine();
      cursor.endLine();
      qualities.push(cursor.position);
      this.qualityLines(written);
      this.endRecord();
    }
    return { index: { ...this.builder.finish(), qualities: qualities.finish() }, unreadable: this.unreadable };
  }

  /** The length of the line just read, whatever it holds. */
  private widthOfLine(start: number): number {
    const end = this.cursor.position;
    this.cursor.seek(start);
    const width = this.cursor.restOfLine();
    this.cursor.seek(end);
    return width;
  }

  /** Qualities may be wrapped, and a line of them may begin with "@", so only their number says where they end. */
  private qualityLines(expected: number): void {
    const { cursor } = this;
    const firstLine = cursor.line;
    let found = 0;
    while (found < expected) {
      for (let run = 1; run > 0; found += run) run = cursor.skipQualities();
      while (cursor.accept(SPACE) || cursor.accept(TAB));
      if (cursor.endLine()) continue;
      if (cursor.peek() !== END) {
        throw this.error(`has ${describeByte(cursor.peek())}, which is not a quality.`, 'Check that record.');
      }
      if (found < expected) throw this.cutShort();
    }
    if (found === expected) return;
    cursor.line = firstLine;
    throw this.error(`does not have one quality for each of ${formatCount(expected)} bases.`, 'Check that record.');
  }

  private cutShort(): InputError {
    return this.error('ends in the middle of a record, so the file is cut short.', 'Copy or download it again.');
  }
}

/** Reads FASTA or FASTQ from end to end, checking every byte. */
export function scan(content: Content, job: Job): Scan {
  return new Scanner(content, job).scan();
}
