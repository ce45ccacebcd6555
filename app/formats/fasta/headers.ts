import { isUtf8 } from 'node:buffer';
import { SPACE } from './cursor.ts';

/** Header lines without their ">" or "@", end to end: header `i` is `bytes[offsets[i]:offsets[i + 1]]`. */
export interface Headers {
  bytes: Uint8Array;
  offsets: Uint32Array;
  /** Where each name ends in `bytes`, and its description begins. */
  nameEnds: Uint32Array;
}

/** As in samtools, a name is the header's first word. */
export function endOfName(bytes: Uint8Array, start: number, end: number): number {
  while (start < end && bytes[start] > SPACE) start++;
  return start;
}

/** Reads headers as text: UTF-8 or, where the bytes are not that, Latin-1. */
export class HeaderText {
  private readonly buffer: Buffer;

  constructor(private readonly headers: Headers) {
    this.buffer = Buffer.from(headers.bytes.buffer, headers.bytes.byteOffset, headers.bytes.length);
  }

  get length(): number {
    return this.headers.nameEnds.length;
  }

  get isUnicode(): boolean {
    return isUtf8(this.buffer);
  }

  whole(record: number): string {
    return this.decode(this.headers.offsets[record], this.headers.offsets[record + 1]);
  }

  name(record: number): string {
    return this.decode(this.headers.offsets[record], this.headers.nameEnds[record]);
  }

  description(record: number): string {
    return this.decode(this.headers.nameEnds[record], this.headers.offsets[record + 1]).trim();
  }

  includes(text: string): boolean {
    return this.buffer.includes(text);
  }

  private decode(start: number, end: number): string {
    const text = this.buffer.toString('utf8', start, end);
    const isLatin = text.includes('\ufffd') && !isUtf8(this.buffer.subarray(start, end));
    return isLatin ? this.buffer.toString('latin1', start, end) : text;
  }
}

/**
 * For each record, the first record with the same name. `trim` says how many bytes at the end of a name to leave out.
 * Records of different `scopes` never match.
 * A hash table over the bytes, since making a string of each of a million names takes ten times as long.
 */
export function firstWithName(
  { bytes, offsets, nameEnds }: Headers,
  trim: (record: number) => number = () => 0,
  scopes?: Int32Array,
): Int32Array {
  const ends = nameEnds.map((end, record) => end - trim(record));
  const same = (a: number, b: number): boolean => {
    const length = ends[a] - offsets[a];
    if (length !== ends[b] - offsets[b] || scopes?.[a] !== scopes?.[b]) return false;
    for (let i = length - 1; i >= 0; i--) if (bytes[offsets[a] + i] !== bytes[offsets[b] + i]) return false;
    return true;
  };
  const shift = Math.clz32(ends.length) - 1;
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  return new Int32Array(ends.length).map((_, record) => {
    let hash = 0x811c9dc5 ^ (scopes?.[record] ?? 0); // FNV-1a
    for (let i = offsets[record]; i < ends[record]; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    let slot = Math.imul(hash, 0x9e3779b1) >>> shift;
    while (slots[slot] >= 0 && !same(slots[slot], record)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = record;
    return slots[slot];
  });
}
