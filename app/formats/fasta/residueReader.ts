import { InputError } from '../../runtime/errors.ts';
import { Cursor, END, SPACE } from './cursor.ts';
import { HeaderText } from './headers.ts';
import { phredScores } from './qualityScale.ts';
import { type SequenceFile, STRETCH } from './sequenceIndex.ts';

/** Reads residues as they are stored, case and all. It is quickest in the order of the file. */
export class ResidueReader {
  private readonly cursor: Cursor;
  private readonly stretch = new Uint8Array(STRETCH + 1);
  private readonly stretchWords = new DataView(this.stretch.buffer);
  /** The mark of the stretch that is held. */
  private held = -1;

  constructor(private readonly file: SequenceFile) {
    this.cursor = new Cursor(file.content);
  }

  /** The residues `start` to `end - 1` of a record, or as many of them as there are. */
  read(record: number, start = 0, end = Infinity): Uint8Array {
    const from = Math.max(0, start);
    const residues = new Uint8Array(Math.max(0, Math.min(end, this.file.lengths[record]) - from));
    this.copy(record, from, from + residues.length, residues, 0);
    return residues;
  }

  /** Copies a range that lies inside the record to `into[at]`. */
  copy(record: number, start: number, end: number, into: Uint8Array, at: number): void {
    for (let next = start; next < end;) {
      const stretch = Math.floor(next / STRETCH);
      const first = stretch * STRETCH;
      const last = Math.min(end, first + STRETCH);
      this.load(record, stretch);
      into.set(this.stretch.subarray(next - first, last - first), at + next - start);
      next = last;
    }
  }

  /** Copies the Phred scores of a range of a FASTQ record to `into[at]`. */
  copyQualities(record: number, start: number, end: number, into: Uint8Array, at: number): void {
    const { cursor } = this;
    if (!this.file.qualities) throw new Error('Only FASTQ has qualities.');
    const scores = phredScores[this.file.scale ?? 'phred33'];
    cursor.seek(this.file.qualities[record]);
    for (let base = 0; base < end; cursor.skip()) {
      const byte = cursor.peek();
      if (byte === END) throw this.mismatch(record);
      if (byte <= SPACE) continue;
      if (scores[byte] < 0) throw this.offScale(record, byte);
      if (base >= start) into[at + base - start] = scores[byte];
      base++;
    }
  }

  private load(record: number, stretch: number): void {
    const { cursor, file } = this;
    const mark = file.firstMark[record] + stretch;
    if (mark === this.held) return;
    const left = file.lengths[record] - stretch * STRETCH;
    this.held = -1;
    cursor.seek(file.marks[mark]);
    // One residue more is read, which must lie at the next mark: a .fai says nothing of lines in mid-record.
    if (!cursor.copyResidues(this.stretchWords, Math.min(left, STRETCH + 1))) throw this.mismatch(record);
    if (left > STRETCH && cursor.position - 1 !== file.marks[mark + 1]) throw this.mismatch(record);
    this.held = mark;
  }

  private offScale(record: number, byte: number): InputError {
    const { headers, content, scale } = this.file;
    if (!scale || byte > 0x7e) return this.mismatch(record);
    return new InputError(
      `${new HeaderText(headers).name(record)} in ${content.name} has the quality "${String.fromCharCode(byte)}", which ${scale} does not have.`,
      'Choose another scale with --qualities, or leave it out for Phred+33.',
    );
  }

  private mismatch(record: number): InputError {
    return new InputError(
      `${new HeaderText(this.file.headers).name(record)} in ${this.file.content.name} does not match its index, or holds something that is not a residue.`,
      'Delete the .fai beside it, if there is one, and open the file again.',
    );
  }
}
