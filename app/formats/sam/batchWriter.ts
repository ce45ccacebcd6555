import { BAI_DEPTH, binOf } from './bins.ts';
import { referenceLength, SKIP, SOFT_CLIP } from './cigar.ts';
import type { Batch } from './file.ts';
import { FLAG } from './flags.ts';
import { addOddities, type Oddities, type Oddity } from './oddities.ts';
import { BASE_CODES, FIXED_BYTES, MISSING_QUALITY } from './record.ts';
import { integerType, type StoredTag, type Tag, VALUE_BYTES } from './tags.ts';

/** A record of SAM or CRAM on its way into a batch. Positions are 0-based. */
export interface Alignment {
  name: string;
  flag: number;
  contig: number;
  start: number;
  mapq: number;
  cigar: number[];
  mateContig: number;
  mateStart: number;
  templateLength: number;
  /** ASCII. */
  bases: Uint8Array;
  qualities?: Uint8Array;
  tags: (Tag | StoredTag)[];
  oddities?: Oddity[];
}

const MAX_OPERATIONS = 65_535;

/** Lays out records as BAM does, so that one reader serves all three formats. */
export class BatchWriter {
  private bytes = Buffer.alloc(2 ** 20);
  private end = 0;
  private readonly starts: number[] = [];
  private readonly oddities: Oddities = {};

  add(alignment: Alignment): void {
    const { name, flag, start, bases, qualities } = alignment;
    const span = referenceLength(alignment.cigar);
    const long = alignment.cigar.length > MAX_OPERATIONS;
    const cigar = long ? [bases.length * 16 + SOFT_CLIP, span * 16 + SKIP] : alignment.cigar;
    const bin = binOf(start, start + (flag & FLAG.unmapped ? 1 : span || 1), BAI_DEPTH);

    const at = this.reserve(FIXED_BYTES);
    this.starts.push(at);
    this.text(name);
    this.bytes.writeInt32LE(alignment.contig, at + 4);
    this.bytes.writeInt32LE(start, at + 8);
    this.bytes[at + 12] = this.end - at - FIXED_BYTES;
    this.bytes[at + 13] = alignment.mapq;
    this.bytes.writeUInt16LE(bin & 0xffff, at + 14);
    this.bytes.writeUInt16LE(cigar.length, at + 16);
    this.bytes.writeUInt16LE(flag, at + 18);
    this.bytes.writeUInt32LE(bases.length, at + 20);
    this.bytes.writeInt32LE(alignment.mateContig, at + 24);
    this.bytes.writeInt32LE(alignment.mateStart, at + 28);
    this.bytes.writeInt32LE(alignment.templateLength, at + 32);
    for (const operation of cigar) this.number(operation, 'I');

    const packed = this.reserve(Math.ceil(bases.length / 2));
    for (let i = 0; i < bases.length; i++) this.bytes[packed + (i >> 1)] |= BASE_CODES[bases[i]] << (i & 1 ? 0 : 4);
    const scores = this.reserve(bases.length);
    if (qualities) this.bytes.set(qualities, scores);
    else this.bytes.fill(MISSING_QUALITY, scores, this.end);

    for (const tag of alignment.tags) {
      if ('id' in tag) this.storedTag(tag);
      else this.tag(tag);
    }
    if (long) this.tag({ name: 'CG', type: 'BI', value: alignment.cigar });
    this.bytes.writeUInt32LE(this.end - at - 4, at);
    for (const { kind, detail } of alignment.oddities ?? []) {
      addOddities(this.oddities, { [kind]: { count: 1, read: name, detail } });
    }
  }

  finish(): Batch {
    const { starts, oddities } = this;
    return { bytes: this.bytes.subarray(0, this.end), starts, oddities, skip: 0, overhang: 0 };
  }

  private storedTag({ id, bytes }: StoredTag): void {
    this.letters(id);
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
  }

  private tag({ name, type, value }: Tag): void {
    if (typeof value === 'number') {
      const stored = type === 'i' ? integerType([value]) : type;
      this.letters(name + stored);
      this.number(value, stored);
      return;
    }
    this.letters(name + type);
    if (typeof value !== 'string') {
      this.number(value.length, 'I');
      for (const element of value) this.number(element, type[1]);
    } else if (type === 'A') this.letters(value);
    else this.text(value);
  }

  private letters(letters: string): void {
    const at = this.reserve(letters.length);
    for (let i = 0; i < letters.length; i++) this.bytes[at + i] = letters.charCodeAt(i);
  }

  /** Ends with a zero. */
  private text(text: string): void {
    const at = this.reserve(Buffer.byteLength(text) + 1);
    this.bytes.write(text, at);
  }

  private number(value: number, type: string): void {
    const size = VALUE_BYTES[type.charCodeAt(0)];
    const at = this.reserve(size);
    if (type === 'f') this.bytes.writeFloatLE(value, at);
    else if (type === 'd') this.bytes.writeDoubleLE(value, at);
    else for (let i = 0; i < size; i++) this.bytes[at + i] = value >> (8 * i);
  }

  /** Adds zeros and tells where they begin. It may replace `bytes`. */
  private reserve(count: number): number {
    const at = this.end;
    this.end += count;
    if (this.end > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.end);
    return at;
  }
}
