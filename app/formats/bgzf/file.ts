import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { discard } from '../../runtime/buffers.ts';
import { errorCode, InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { blockSize, END_OF_FILE, MAX_BLOCK } from './block.ts';

/** Consecutive whole blocks: the bytes `start` to `end` of the file, which inflate to `size` bytes. */
export interface BlockRun {
  start: number;
  end: number;
  size: number;
}

/** Enough for a block's header with any extra fields seen in practice. */
const HEADER_ROOM = 128;

/** Whether zlib found its input wrong, cut short or longer than allowed. Its other failures are not the data's. */
export function isBadData(error: unknown): boolean {
  return ['Z_DATA_ERROR', 'Z_BUF_ERROR', 'Z_NEED_DICT', 'ERR_BUFFER_TOO_LARGE'].includes(errorCode(error) ?? '');
}

/** Random access to a BGZF file. Its calls block, as they are meant for worker threads, and each is short. */
export class BgzfFile {
  readonly size: number;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  static with<T>(path: string, work: (file: BgzfFile) => T): T {
    const file = new BgzfFile(path);
    try {
      return work(file);
    } finally {
      file.close();
    }
  }

  /** Whether it is BGZF at all, and not plain gzip or something else. */
  get blocked(): boolean {
    return blockSize(this.read(0, HEADER_ROOM)) !== undefined;
  }

  /** Without its end marker, a file that was cut between two blocks could not be told from a whole one. */
  checkWhole(): void {
    const tail = this.read(Math.max(0, this.size - END_OF_FILE.length), END_OF_FILE.length);
    if (!tail.equals(END_OF_FILE)) throw this.truncated('its end-of-file marker is missing');
  }

  /** Each block that starts from `start` to before `end`. Only headers and footers are read. */
  *blocks(start = 0, end = this.size): Generator<BlockRun> {
    let header = this.read(start, HEADER_ROOM);
    while (start < Math.min(end, this.size)) {
      const size = blockSize(header);
      if (size === undefined) throw this.damaged(start);
      if (start + size > this.size) throw this.truncated(`it ends inside the block at byte ${formatCount(start)}`);
      const seam = this.read(start + size - 4, 4 + HEADER_ROOM);
      const inflated = seam.readUInt32LE(0);
      if (inflated > MAX_BLOCK) throw this.damaged(start);
      yield { start, end: start + size, size: inflated };
      start += size;
      header = seam.subarray(4);
    }
  }

  /** The same blocks in runs that inflate to `size` bytes or just over, for threads to inflate side by side. */
  *runs(size: number, start = 0, end = this.size): Generator<BlockRun> {
    let run = { start, end: start, size: 0 };
    for (const block of this.blocks(start, end)) {
      run = { start: run.start, end: block.end, size: run.size + block.size };
      if (run.size < size) continue;
      yield run;
      run = { start: block.end, end: block.end, size: 0 };
    }
    if (run.size > 0) yield run;
  }

  /** The content of a run, with its checksums verified. */
  inflate({ start, end, size }: BlockRun): Buffer {
    const compressed = this.read(start, end - start);
    // One chunk with room to spare: zlib then neither joins pieces nor allocates another.
    const chunkSize = Math.max(size + 1, constants.Z_MIN_CHUNK);
    let content;
    try {
      content = gunzipSync(compressed, { chunkSize, maxOutputLength: size + 1 });
    } catch (error) {
      // zlib's words do not help a user, and the place does.
      throw isBadData(error) ? this.damaged(start) : error;
    }
    discard(compressed);
    if (content.length === size) return content;
    throw this.damaged(start);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, length, position));
  }

  private truncated(sign: string): InputError {
    return new InputError(`${basename(this.path)} is truncated: ${sign}.`, 'Copy or download it again.');
  }

  private damaged(position: number): InputError {
    return new InputError(
      `${basename(this.path)} is damaged: the compressed data from byte ${formatCount(position)} on cannot be unpacked.`,
      'Copy or download it again.',
    );
  }
}
