import { closeSync, createReadStream, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, isCompressionFault } from '../../runtime/errors.ts';
import { inTemporaryFolder, namelessFile } from '../../runtime/files/temporary.ts';
import { Growing } from '../../runtime/growing.ts';
import type { Job } from '../../runtime/job.ts';
import { BgzfFile } from '../bgzf/file.ts';
import { knownBlocks } from './gzi.ts';

/** A file's text, readable at any position by any thread: descriptors belong to the whole process. */
export type Content = { name: string; size: number } &
  /** The text begins at `offset`, where a temporary file holds several. */
  (
    | { type: 'file'; descriptor: number; offset?: number; packing?: 'gzip' | 'UTF-16' }
    /** A plain file that is opened for each read. */
    | { type: 'closed'; path: string }
    /** Block `i` is `packed[i]:packed[i + 1]` of the file and `unpacked[i]:unpacked[i + 1]` of the text. */
    | { type: 'bgzip'; path: string; packed: Float64Array; unpacked: Float64Array }
    | { type: 'memory'; bytes: Uint8Array }
    /** Texts end to end: `parts[i]` begins at `starts[i]`. */
    | { type: 'joined'; parts: Content[]; starts: Float64Array }
  );

/** Some of the text, and its position. */
export interface Chunk {
  bytes: Uint8Array;
  start: number;
}

/** Sequences shrink about fourfold, and the most repetitive real ones fiftyfold. */
const MOST_INFLATION = 250;
const ALWAYS_ALLOWED = 64 * 2 ** 20;

function checkInflation(name: string, packed: number, unpacked: number): void {
  if (unpacked <= Math.max(ALWAYS_ALLOWED, MOST_INFLATION * packed)) return;
  throw new InputError(
    `${name} unpacks to more than ${MOST_INFLATION} times its size, which sequence data does not.`,
    'If it is sound, unpack it first.',
  );
}

function readAt(descriptor: number, position: number, into: Buffer): Buffer {
  return into.subarray(0, readSync(descriptor, into, 0, into.length, position));
}

/**
 * Lists the blocks, from their headers as far as no .gzi tells of them. Undefined unless the file is all blocks:
 * `cat` makes sound gzip of bgzip and gzip files, and unpacking tells that from damage.
 */
function listBlocks(file: BgzfFile): Content | undefined {
  if (!file.blocked) return undefined;
  const name = basename(file.path);
  const packed = new Growing(Float64Array);
  const unpacked = new Growing(Float64Array);
  let [start, size] = [0, 0];
  for ([start, size] of knownBlocks(file)) {
    packed.push(start);
    unpacked.push(size);
  }
  try {
    for (const block of file.blocks(start)) {
      packed.push(block.end);
      unpacked.push((size += block.size));
    }
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  file.checkWhole();
  checkInflation(name, file.size, size);
  return { name, size, type: 'bgzip', path: file.path, packed: packed.finish(), unpacked: unpacked.finish() };
}

/** The encoding that a byte-order mark declares, if it is not UTF-8. */
export function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  return head[0] === 0xfe && head[1] === 0xff ? 'utf-16be' : undefined;
}

/** Copies the text into a temporary file. */
async function unpack(path: string, size: number, gzipped: boolean, job: Job): Promise<Content> {
  const name = basename(path);
  const purpose = `unpack ${name}`;
  const descriptor = namelessFile(purpose);
  const input = createReadStream(path, { highWaterMark: 1 << 18 });
  // A failure of either stream is thrown by the loop that reads the last.
  const chunks = gzipped ? pipeline(input, createGunzip({ chunkSize: 1 << 20 }), () => undefined) : input;
  let decoder: TextDecoder | undefined;
  let total = 0;
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      if (total === 0 && wideEncoding(chunk)) decoder = new TextDecoder(wideEncoding(chunk));
      total += chunk.length;
      checkInflation(name, input.bytesRead, total);
      job.progress(`Unpacking ${name}`, input.bytesRead, size);
      const text = decoder ? decoder.decode(chunk, { stream: true }) : chunk;
      inTemporaryFolder(purpose, () => writeFileSync(descriptor, text));
    }
    return { name, size: fstatSync(descriptor).size, type: 'file', descriptor, packing: gzipped ? 'gzip' : 'UTF-16' };
  } catch (error) {
    closeSync(descriptor);
    if (!isCompressionFault(error)) throw error;
    throw new InputError(`${name} is cut short, or its compressed data is damaged.`, 'Copy or download it again.');
  }
}

/** Opens plain, bgzip, gzip or UTF-16 text. The last two cannot be read from the middle, so they are copied. */
export async function openContent(path: string, job: Job): Promise<Content> {
  const name = basename(path);
  const descriptor = openSync(path, 'r');
  let inPlace: Content | undefined;
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new InputError(`${name} is not a file.`, 'Choose a FASTA file.');
    const head = readAt(descriptor, 0, Buffer.alloc(2));
    const gzipped = head[0] === 0x1f && head[1] === 0x8b;
    if (gzipped) inPlace = BgzfFile.with(path, listBlocks);
    else if (!wideEncoding(head)) inPlace = { name, size: stats.size, type: 'file', descriptor };
    return inPlace ?? (await unpack(path, stats.size, gzipped, job));
  } finally {
    if (inPlace?.type !== 'file') closeSync(descriptor);
  }
}

export function closeContent(content: Content): void {
  if (content.type === 'file') closeSync(content.descriptor);
}

function readClosed(path: string, position: number, into: Buffer): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    return readAt(descriptor, position, into);
  } finally {
    closeSync(descriptor);
  }
}

/** The last of the ascending `starts` that is not past `position`. */
export function placeOf(starts: Float64Array, position: number): number {
  let place = 0;
  for (let last = starts.length - 1; place < last;) {
    const middle = (place + last + 1) >>> 1;
    if (starts[middle] <= position) place = middle;
    else last = middle - 1;
  }
  return place;
}

/** The chunk that holds `position`, which lies inside the text. It may be read into `scratch`. */
export function chunkAt(content: Content, position: number, scratch: Buffer): Chunk {
  if (content.type === 'memory') return { bytes: content.bytes, start: 0 };
  if (content.type === 'joined') {
    const part = placeOf(content.starts, position);
    const { bytes, start } = chunkAt(content.parts[part], position - content.starts[part], scratch);
    return { bytes, start: start + content.starts[part] };
  }
  if (content.type === 'bgzip') {
    const { packed, unpacked } = content;
    const block = placeOf(unpacked, position);
    const run = { start: packed[block], end: packed[block + 1], size: unpacked[block + 1] - unpacked[block] };
    return { bytes: BgzfFile.with(content.path, (file) => file.inflate(run)), start: unpacked[block] };
  }
  const into = scratch.subarray(0, content.size - position);
  const bytes =
    content.type === 'closed'
      ? readClosed(content.path, position, into)
      : readAt(content.descriptor, (content.offset ?? 0) + position, into);
  if (bytes.length === 0) throw new InputError(`${content.name} became shorter while it was open.`, 'Open it again.');
  return { bytes, start: position };
}
