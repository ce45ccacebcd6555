// SAM spec 4.2.4: a tag is two letters, a type and a value.

export type TagValue = string | number | number[];

export interface Tag {
  name: string;
  /** As in SAM: A, i, f, d, Z, H, or B followed by the type of its elements. */
  type: string;
  value: TagValue;
}

/** A tag as BAM lays it out, to be copied as it is. */
export interface StoredTag {
  /** Its name and type, as in "NMC". */
  id: string;
  bytes: Uint8Array;
}

const Z = 0x5a;
const H = 0x48;
const B = 0x42;

/** By the ASCII code of a type, the bytes of one value; 0 for types of no fixed size. d is htslib's own double. */
export const VALUE_BYTES = new Uint8Array(256);
for (const [type, bytes] of Object.entries({ A: 1, c: 1, C: 1, s: 2, S: 2, i: 4, I: 4, f: 4, d: 8 })) {
  VALUE_BYTES[type.charCodeAt(0)] = bytes;
}

/** Where the tag at `at` ends, or Infinity if it is malformed. */
function tagEnd(bytes: Buffer, at: number, end: number): number {
  const type = bytes[at + 2];
  if (VALUE_BYTES[type]) return at + 3 + VALUE_BYTES[type];
  if (type === Z || type === H) {
    let zero = at + 3;
    while (zero < end && bytes[zero] !== 0) zero++;
    return zero + 1;
  }
  if (type !== B || at + 8 > end || !VALUE_BYTES[bytes[at + 3]]) return Infinity;
  return at + 8 + VALUE_BYTES[bytes[at + 3]] * bytes.readUInt32LE(at + 4);
}

/** Where the tag begins among those from `at` to `end`, or -1. */
export function findTag(bytes: Buffer, at: number, end: number, name: string): number {
  for (let next; at < end && (next = tagEnd(bytes, at, end)) <= end; at = next) {
    if (bytes[at] === name.charCodeAt(0) && bytes[at + 1] === name.charCodeAt(1)) return at;
  }
  return -1;
}

function numberAt(bytes: Buffer, at: number, type: string): number {
  if (type === 'f') return bytes.readFloatLE(at);
  if (type === 'd') return bytes.readDoubleLE(at);
  const size = VALUE_BYTES[type.charCodeAt(0)];
  return 'csi'.includes(type) ? bytes.readIntLE(at, size) : bytes.readUIntLE(at, size);
}

/** The value of a tag that `findTag` found. */
export function tagValue(bytes: Buffer, at: number): TagValue {
  const type = String.fromCharCode(bytes[at + 2]);
  if (type === 'A') return String.fromCharCode(bytes[at + 3]);
  if (type === 'Z' || type === 'H') return bytes.toString('utf8', at + 3, bytes.indexOf(0, at + 3));
  if (type !== 'B') return numberAt(bytes, at + 3, type);
  const element = String.fromCharCode(bytes[at + 3]);
  const size = VALUE_BYTES[bytes[at + 3]];
  return Array.from({ length: bytes.readUInt32LE(at + 4) }, (_, i) => numberAt(bytes, at + 8 + i * size, element));
}

export function readTags(bytes: Buffer, at: number, end: number): Tag[] {
  const tags = [];
  for (let next; at < end && (next = tagEnd(bytes, at, end)) <= end; at = next) {
    const type = bytes.toString('latin1', at + 2, at + (bytes[at + 2] === B ? 4 : 3)).replace(/^[cCsSI]/, 'i');
    tags.push({ name: bytes.toString('latin1', at, at + 2), type, value: tagValue(bytes, at) });
  }
  return tags;
}

/** The smallest type that holds all the integers, unsigned if it can be, as htslib chooses. */
export function integerType(values: readonly number[]): string {
  const min = values.reduce((a, b) => Math.min(a, b), 0);
  const max = values.reduce((a, b) => Math.max(a, b), 0);
  if (min >= 0) return max < 2 ** 8 ? 'C' : max < 2 ** 16 ? 'S' : 'I';
  const reach = Math.max(-min, max + 1);
  return reach <= 2 ** 7 ? 'c' : reach <= 2 ** 15 ? 's' : 'i';
}
