import { consumesRead, consumesReference, isAligned, SOFT_CLIP } from './cigar.ts';
import { FLAG } from './flags.ts';
import { findTag, tagValue } from './tags.ts';

/** The bytes before the name, the record's own size among them (SAM spec 4.2). */
export const FIXED_BYTES = 36;

/** Above the largest reads and assembled contigs, and low enough that a damaged size costs little memory. */
export const MAX_RECORD_BYTES = 2 ** 29;

export const BASES = '=ACMGRSVTWYHKDBN';

export const MISSING_QUALITY = 255;

/** For each byte of SEQ, its two ASCII bases. */
const BASE_PAIRS = new Uint16Array(256).map(
  (_, byte) => BASES.charCodeAt(byte >> 4) | (BASES.charCodeAt(byte & 15) << 8),
);

/** Reads the fields of the BAM record at `at`. One instance moves over a whole batch, so no record is an object. */
export class BamRecord {
  at = 0;
  private readonly view: DataView;
  private pairs = new Uint16Array(0);
  private letters = new Uint8Array(0);

  constructor(readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  moveTo(at: number): this {
    this.at = at;
    return this;
  }

  /** In bytes. */
  get size(): number {
    return 4 + this.view.getUint32(this.at, true);
  }

  /** -1 if it has none. */
  get contig(): number {
    return this.view.getInt32(this.at + 4, true);
  }

  /** 0-based, or -1. */
  get start(): number {
    return this.view.getInt32(this.at + 8, true);
  }

  get mapq(): number {
    return this.bytes[this.at + 13];
  }

  get flag(): number {
    return this.view.getUint16(this.at + 18, true);
  }

  /** The number of stored bases: 0 where SEQ is `*`. */
  get length(): number {
    return this.view.getUint32(this.at + 20, true);
  }

  get mateContig(): number {
    return this.view.getInt32(this.at + 24, true);
  }

  get mateStart(): number {
    return this.view.getInt32(this.at + 28, true);
  }

  get templateLength(): number {
    return this.view.getInt32(this.at + 32, true);
  }

  get nameAt(): number {
    return this.at + FIXED_BYTES;
  }

  get cigarAt(): number {
    return this.nameAt + this.bytes[this.at + 12];
  }

  get basesAt(): number {
    return this.cigarAt + 4 * this.view.getUint16(this.at + 16, true);
  }

  get qualitiesAt(): number {
    return this.basesAt + Math.ceil(this.length / 2);
  }

  get tagsAt(): number {
    return this.qualitiesAt + this.length;
  }

  get name(): string {
    return this.bytes.toString('utf8', this.nameAt, this.cigarAt - 1);
  }

  get hasQualities(): boolean {
    return this.length > 0 && this.bytes[this.qualitiesAt] !== MISSING_QUALITY;
  }

  /** As in htslib, a read that covers nothing ends one past its start, so that a region can hold it. */
  get end(): number {
    return this.start + (this.flag & FLAG.unmapped ? 1 : this.sumOperations(consumesReference) || 1);
  }

  /** The bases that lie on the reference: those that count for depth. */
  get alignedLength(): number {
    return this.sumOperations(isAligned);
  }

  cigar(): number[] {
    const operations = [];
    for (let at = this.cigarAt, end = this.basesAt; at < end; at += 4) operations.push(this.view.getUint32(at, true));
    const tag = this.longCigarTag();
    return tag < 0 ? operations : (tagValue(this.bytes, tag) as number[]);
  }

  /** The ASCII bases, at the start of an array that may be longer and that the next call overwrites. */
  bases(): Uint8Array {
    const count = (this.length + 1) >>> 1;
    if (this.pairs.length < count) {
      this.pairs = new Uint16Array(2 * count);
      this.letters = new Uint8Array(this.pairs.buffer);
    }
    const { pairs, bytes, basesAt } = this;
    for (let i = 0; i < count; i++) pairs[i] = BASE_PAIRS[bytes[basesAt + i]];
    return this.letters;
  }

  /** False if no base is `=`, which is stored as four zero bits. It tests eight bases at a time. */
  get mayHaveEquals(): boolean {
    const end = this.basesAt + (this.length >>> 1);
    let at = this.basesAt;
    let zeros = this.length & 1 && this.bytes[end] < 16 ? 8 : 0;
    for (; at + 4 <= end; at += 4) {
      const word = this.view.getInt32(at, true);
      zeros |= (word - 0x11111111) & ~word;
    }
    for (; at < end; at++) zeros |= (this.bytes[at] - 0x11) & ~this.bytes[at] & 0xff;
    return (zeros & 0x88888888) !== 0;
  }

  /** Where the tag begins, or -1. */
  findTag(name: string): number {
    return findTag(this.bytes, this.tagsAt, this.at + this.size, name);
  }

  /** What is wrong with the fixed fields, which are all that need be there. */
  layoutFault(contigCount: number): string | undefined {
    if (this.size > MAX_RECORD_BYTES) return 'claims to be larger than 512 MB';
    if (this.cigarAt === this.nameAt || this.tagsAt > this.at + this.size) return 'has fields that do not fit in it';
    if (Math.min(this.contig, this.mateContig, this.start, this.mateStart) < -1) return 'has a negative position';
    if (Math.max(this.contig, this.mateContig) >= contigCount) return 'lies on a contig that the header does not list';
    return undefined;
  }

  /** What is wrong with a whole record whose layout is sound. */
  contentFault(): string | undefined {
    if (this.bytes[this.cigarAt - 1] !== 0) return 'has a name with no end';
    if (this.flag & FLAG.unmapped || this.length === 0 || this.cigarAt === this.basesAt) return undefined;
    const covered = this.sumOperations(consumesRead);
    return covered === this.length ? undefined : `has ${this.length} bases but a CIGAR for ${covered}`;
  }

  // SAM spec 4.2.2: past 65,535 operations the real CIGAR is in the CG tag, behind a stand-in that clips every base.
  private longCigarTag(): number {
    if (this.cigarAt === this.basesAt || this.view.getUint32(this.cigarAt, true) !== this.length * 16 + SOFT_CLIP)
      return -1;
    const tag = this.findTag('CG');
    return tag >= 0 && this.bytes.toString('latin1', tag + 2, tag + 4) === 'BI' ? tag : -1;
  }

  private sumOperations(counts: (operation: number) => boolean): number {
    const tag = this.longCigarTag();
    const first = tag < 0 ? this.cigarAt : tag + 8;
    const end = tag < 0 ? this.basesAt : first + 4 * this.view.getUint32(tag + 4, true);
    let sum = 0;
    for (let at = first; at < end; at += 4) {
      const operation = this.view.getUint32(at, true);
      if (counts(operation)) sum += operation >>> 4;
    }
    return sum;
  }
}
