// HDF5 takes a microsecond for each string of variable length, and a folder of samples has millions of gene names. The
// usual layout is read here several times faster. Anything else, damage included, is left to the library, which says what
// is wrong. The sections cited are those of the HDF5 File Format Specification, version 3.0.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { discard } from '../../runtime/buffers.ts';
import { SIGNATURE, STRING_BYTES } from './messages.ts';
import { RecentTexts } from './recentTexts.ts';
import { once } from './tree.ts';

const LAYOUT_MESSAGE = 8;
const HEAP_SIGNATURE = Buffer.from('GCOL\x01');
const HEADER_BYTES = 16;
const MOST_BLOCK_BYTES = 2 ** 24;
const MOST_KEPT_HEAPS = 64;

const recent = once(() => new RecentTexts());

/** Undefined if the bytes are not all in the file. */
type Read = (position: number, length: number) => Buffer | undefined;

interface Heap {
  bytes: Buffer;
  words: Uint32Array;
  /** The word at which each object's text starts, by its number. */
  starts: number[];
}

function addressAt(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + 2 ** 32 * bytes.readUInt32LE(at + 4);
}

/** Strings `start` to `end - 1` of the list whose object header is at `header`, or undefined if it is unusual. */
export function readTexts(path: string, header: Uint8Array, start: number, end: number): string[] | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const read: Read = (position, length) => {
      if (position + length > size) return undefined;
      const bytes = Buffer.allocUnsafe(length);
      return readSync(descriptor, bytes, 0, length, position) === length ? bytes : undefined;
    };
    const address = isUsual(read(0, HEADER_BYTES)) ? dataAddress(read, addressAt(Buffer.from(header), 0)) : undefined;
    const pointers = address && read(address + STRING_BYTES * start, STRING_BYTES * (end - start));
    return pointers ? textsAt(read, wordsOf(pointers)) : undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** II.A: version 0, with no user block before it, and with addresses and lengths of eight bytes. */
function isUsual(superblock: Buffer | undefined): boolean {
  if (!superblock || !SIGNATURE.equals(superblock.subarray(0, SIGNATURE.length))) return false;
  return superblock[8] === 0 && superblock[13] === 8 && superblock[14] === 8;
}

/** IV.A.1.a and IV.A.2.i: where a dataset lies, if that is in one piece. */
function dataAddress(read: Read, header: number): number | undefined {
  const prefix = read(header, HEADER_BYTES);
  const messages = prefix?.[0] === 1 && read(header + HEADER_BYTES, Math.min(prefix.readUInt32LE(8), MOST_BLOCK_BYTES));
  if (!messages) return undefined;
  for (let at = 0; at + 18 <= messages.length; at += 8 + messages.readUInt16LE(at + 2)) {
    if (messages.readUInt16LE(at) !== LAYOUT_MESSAGE) continue;
    return messages[at + 8] === 3 && messages[at + 9] === 1 ? addressAt(messages, at + 10) : undefined;
  }
  return undefined;
}

function wordsOf({ buffer, byteOffset, length }: Buffer): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length >>> 2);
}

/** III.E. An object is four words (its number, nothing, and its size), then its text, padded to eight bytes. */
function heapAt(read: Read, address: number): Heap | undefined {
  const header = read(address, HEADER_BYTES);
  if (!header || !HEAP_SIGNATURE.equals(header.subarray(0, HEAP_SIGNATURE.length))) return undefined;
  const size = addressAt(header, 8);
  const bytes = size <= MOST_BLOCK_BYTES && read(address, size);
  if (!bytes) return undefined;
  const words = wordsOf(bytes);
  const starts: number[] = [];
  // Object 0 is the free space, which comes last.
  for (let at = 4; at + 4 <= words.length && (words[at] & 0xffff) !== 0;) {
    starts[words[at] & 0xffff] = at + 4;
    at += 4 + 2 * Math.ceil(words[at + 2] / 8);
    if (at > words.length) return undefined;
  }
  return { bytes, words, starts };
}

/** A pointer is four words: the text's length, its heap's address, and its number there. */
function textsAt(read: Read, pointers: Uint32Array): string[] | undefined {
  const heaps = new Map<number, Heap | undefined>();
  const texts = new Array<string>(pointers.length / 4).fill('');
  const known = recent();
  let heap: Heap | undefined;
  for (let i = 0, last = -1; i < texts.length; i++) {
    const length = pointers[4 * i];
    if (length === 0) continue;
    const address = pointers[4 * i + 1] + 2 ** 32 * pointers[4 * i + 2];
    if (address !== last) {
      if (heaps.size > MOST_KEPT_HEAPS) release(heaps);
      heaps.set((last = address), (heap = heaps.get(address) ?? heapAt(read, address)));
    }
    const start = heap?.starts[pointers[4 * i + 3]];
    if (!heap || !start || heap.words[start - 2] !== length) return undefined;
    texts[i] = known.decode(heap.bytes, heap.words, start, length);
  }
  release(heaps);
  return texts;
}

function release(heaps: Map<number, Heap | undefined>): void {
  for (const heap of heaps.values()) if (heap) discard(heap.bytes);
  heaps.clear();
}
