import { InputError } from '../../runtime/errors.ts';
import { Growing } from '../../runtime/growing.ts';
import { formatBytes, formatCount } from '../../runtime/wording.ts';
import type { Content } from './content.ts';
import { type Cursor, SPACE, TAB } from './cursor.ts';
import { endOfName, type Headers } from './headers.ts';
import type { QualityScale } from './qualityScale.ts';

/** The position in the file of every STRETCH-th residue is kept, so that ragged lines are read like even ones. */
export const STRETCH = 16_384;

export const MOST_RECORDS = 50_000_000;
export const MOST_RESIDUES = 2 ** 32 - 1;
const LONGEST_HEADER = 2 ** 24;
const MOST_HEADER_BYTES = 1.3e9;

/** Where each record's residues are. All of it is in shared memory. */
export interface SequenceIndex {
  headers: Headers;
  lengths: Uint32Array;
  /** Residue `k * STRETCH` of record `r` is at position `marks[firstMark[r] + k]`. */
  marks: Float64Array;
  firstMark: Uint32Array;
  /** In FASTQ, where each record's qualities begin. */
  qualities?: Float64Array;
}

/** All that a thread needs to read records. Sending it to a task copies nothing. */
export interface SequenceFile extends SequenceIndex {
  content: Content;
  /** How a FASTQ file spells its scores, if not as Phred+33. */
  scale?: QualityScale;
}

export function tooLarge(name: string, what: string): InputError {
  return new InputError(`${name} has more than ${what}, which is the limit.`, 'Divide it into smaller files.');
}

export function checkLimits(name: string, records: number, headerBytes: number): void {
  if (records > MOST_RECORDS) throw tooLarge(name, `${formatCount(MOST_RECORDS)} records`);
  if (headerBytes > MOST_HEADER_BYTES) throw tooLarge(name, `${formatBytes(MOST_HEADER_BYTES)} of headers`);
}

export class IndexBuilder {
  private readonly text = new Growing(Uint8Array);
  private readonly offsets = new Growing(Uint32Array);
  private readonly nameEnds = new Growing(Uint32Array);
  private readonly lengths = new Growing(Uint32Array);
  private readonly marks = new Growing(Float64Array);
  private readonly firstMark = new Growing(Uint32Array);

  constructor(private readonly fileName: string) {
    this.offsets.push(0);
  }

  /** The number of finished records. */
  get count(): number {
    return this.lengths.length;
  }

  /** Begins a record with the rest of the cursor's line as its header. */
  readHeader(cursor: Cursor): void {
    while (cursor.accept(SPACE) || cursor.accept(TAB));
    const start = this.text.length;
    if (cursor.restOfLine(this.text, LONGEST_HEADER) === LONGEST_HEADER) {
      throw new InputError(
        `The header on line ${formatCount(cursor.line)} of ${this.fileName} runs on for over 16 MB.`,
        'Check that the file has kept its line ends.',
      );
    }
    this.begin(endOfName(this.text.contents, start, this.text.length));
  }

  /** Begins a record whose name may hold spaces. */
  addName(name: string): void {
    const bytes = Buffer.from(name);
    this.text.append(bytes, 0, bytes.length);
    this.begin(this.text.length);
  }

  mark(position: number): void {
    this.marks.push(position);
  }

  endRecord(length: number): void {
    if (length > MOST_RESIDUES) throw tooLarge(this.fileName, `${formatCount(MOST_RESIDUES)} residues in one record`);
    this.lengths.push(length);
  }

  finish(): SequenceIndex {
    return {
      headers: { bytes: this.text.finish(), offsets: this.offsets.finish(), nameEnds: this.nameEnds.finish() },
      lengths: this.lengths.finish(),
      marks: this.marks.finish(),
      firstMark: this.firstMark.finish(),
    };
  }

  private begin(nameEnd: number): void {
    checkLimits(this.fileName, this.count + 1, this.text.length);
    this.offsets.push(this.text.length);
    this.nameEnds.push(nameEnd);
    this.firstMark.push(this.marks.length);
  }
}
