import { consumesRead, consumesReference, isAligned, SOFT_CLIP } from './cigar.ts';
import { FLAG } from './flags.ts';
import { findTag } from './tags.ts';

/** The bytes before the name, the record's own size among them (SAM spec 4.2). */
export const FIXED_BYTES = 36;

/** Above the largest reads and assembled contigs, and low enough that a damaged size costs little memory. */
const MAX_RECORD_BYTES = 2 ** 29;

export const BASES = '=ACMGRSVTWYHKDBN';

export const MISSING_QUALITY = 255;

/** For each ASCII code, its four bits in SEQ. */
export const BASE_CODES = new Uint8Array(256).map((_, code) => {
  const index = BASES.indexOf(String.fromCharCode(code).toUpperCase().replace('U', 'T'));
  return index < 0 ? BASES.indexOf('N') : index;
});

/** For each byte of SEQ, its two ASCII bases. */
const BASE_PAIRS = new Uint16Array(256).map(
  (_, byte) => BASES.charCodeAt(byte >> 4) | (BASES.charCodeAt(byte & 15) << 8),
);

/** Reads the fields of a BAM record. One instance moves over a whole batch, so that no record is an object. */
export class BamRecord {
  // Where the record and each of its parts begin in `bytes`.
  at = 0;
  cigarAt = 0;
  basesAt = 0;
  qualitiesAt = 0;
  tagsAt = 0;
  nextAt = 0;

  flag = 0;
  /** The number of stored bases: 0 where SEQ is `*`. */
  length = 0;

  // What `measure` last found.
  /** As in htslib, a read that covers nothing ends one past its start, so that a region can hold it. */
  end = 0;
  /** The bases that lie on the reference: those that count for depth. */
  alignedLength = 0;
  /** The bases that the CIGAR accounts for. */
  cigarLength = 0;

  readonly view: DataView;
  private pairs = new Uint16Array(0);
  private letters = new Uint8Array(0);

  constructor(readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  moveTo(at: number): this {
    const { view } = this;
    this.at = at;
    this.flag = view.getUint16(at + 18, true);
    this.length = view.getInt32(at + 20, true);
    this.cigarAt = at + FIXED_BYTES + view.getUint8(at + 12);
    this.basesAt = this.cigarAt + 4 * view.getUint16(at + 16, true);
    // Kept to 32 bits, so that the nonsense in a damaged record does not slow the reading of every later one.
    this.qualitiesAt = (this.basesAt + ((this.length + 1) >> 1)) | 0;
    this.tagsAt = (this.qualitiesAt + this.length) | 0;
    this.nextAt = (at + 4 + view.getInt32(at, true)) | 0;
    return this;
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
    return this.view.getUint8(this.at + 13);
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

  get name(): string {
    return this.bytes.toString('utf8', this.at + FIXED_BYTES, this.cigarAt - 1);
  }

  /** Walks the CIGAR, for `end`, `alignedLength` and `cigarLength`. */
  measure(): this {
    const tag = this.longCigarTag();
    const last = tag < 0 ? this.basesAt : tag + 8 + 4 * this.view.getInt32(tag + 4, true);
    let span = 0;
    this.alignedLength = this.cigarLength = 0;
    for (let at = tag < 0 ? this.cigarAt : tag + 8; at < last; at += 4) {
      const operation = this.view.getInt32(at, true);
      if (consumesReference(operation)) span += operation >>> 4;
      if (consumesRead(operation)) this.cigarLength += operation >>> 4;
      if (isAligned(operation)) this.alignedLength += operation >>> 4;
    }
    this.end = this.start + (this.flag & FLAG.unmapped || span === 0 ? 1 : span);
    return this;
  }

  cigar(): number[] {
    const tag = this.longCigarTag();
    const last = tag < 0 ? this.basesAt : tag + 8 + 4 * this.view.getInt32(tag + 4, true);
    const operations = [];
    for (let at = tag < 0 ? this.cigarAt : tag + 8; at < last; at += 4) operations.push(this.view.getUint32(at, true));
    return operations;
  }

  /** The ASCII bases, at the start of an array that may be longer and that the next call overwrites. */
  bases(): Uint8Array {
    const count = this.qualitiesAt - this.basesAt;
    if (this.pairs.length < count) {
      this.pairs = new Uint16Array(2 * count);
      this.letters = new Uint8Array(this.pairs.buffer);
    }
    const { pairs, bytes, basesAt } = this;
    for (let i = 0; i < count; i++) pairs[i] = BASE_PAIRS[bytes[basesAt + i]];
    return this.letters;
  }

  /** The four bits of one stored base: its place in BASES. */
  codeAt(base: number): number {
    return (this.bytes[this.basesAt + (base >> 1)] >> (base & 1 ? 0 : 4)) & 15;
  }

  /** Whether any base is `=`, which is stored as four zero bits. It tests eight bases at a time. */
  hasEquals(): boolean {
    const { view } = this;
    const end = this.basesAt + (this.length >> 1);
    let at = this.basesAt;
    let zeros = this.length & 1 && view.getUint8(end) < 16 ? 8 : 0;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      zeros |= (word - 0x11111111) & ~word;
    }
    for (; at < end; at++) zeros |= (view.getUint8(at) - 0x11) & ~view.getUint8(at) & 0xff;
    return (zeros & 0x88888888) !== 0;
  }

  /** Where the tag begins, or -1. */
  findTag(name: string): number {
    return findTag(this.bytes, this.tagsAt, this.nextAt, name);
  }

  /** What is wrong with the fixed fields, which are all that need be there. */
  layoutFault(contigCount: number): string | undefined {
    const { at, length, nextAt, contig, mateContig } = this;
    if (nextAt < at || nextAt - at > MAX_RECORD_BYTES) return 'claims to be larger than 512 MB';
    if (this.cigarAt === at + FIXED_BYTES || length < 0 || length > MAX_RECORD_BYTES || this.tagsAt > nextAt) {
      return 'has fields that do not fit in it';
    }
    if (contig < -1 || mateContig < -1 || this.start < -1 || this.mateStart < -1) return 'has a negative position';
    return contig < contigCount && mateContig < contigCount ? undefined : 'lies on a contig that the header lacks';
  }

  // SAM spec 4.2.2: past 65,535 operations the real CIGAR is in the CG tag, behind a stand-in that clips every base.
  private longCigarTag(): number {
    if (this.cigarAt === this.basesAt || this.view.getInt32(this.cigarAt, true) !== ((this.length << 4) | SOFT_CLIP))
      return -1;
    const tag = this.findTag('CG');
    return tag >= 0 && this.bytes.toString('latin1', tag + 2, tag + 4) === 'BI' ? tag : -1;
  }
}
