import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../../runtime/errors.ts';
import { checkLinks } from '../../runtime/files/input.ts';
import { formatBytes } from '../../runtime/wording.ts';
import { Damaged, Unreadable } from '../hdf5/tree.ts';

/** The most that is read or unpacked at once. anndata's chunks are at most 64 MB. */
export const MOST_CHUNK_BYTES = 2 ** 30;

/** `length` bytes from `start`, which counts from the end if it is negative. */
export interface Span {
  start: number;
  length: number;
}

/** Values by key, such as `X/data/c/0`. */
export interface Store {
  /** Undefined if there is no such key. */
  read(key: string, span?: Span): Buffer | undefined;
  has(key: string): boolean;
  /** The names that follow `prefix`, which is empty or ends in a slash. */
  list(prefix: string): string[];
  bytes(): number;
  close(): void;
}

export function checkChunkSize(key: string, bytes: number): void {
  if (bytes <= MOST_CHUNK_BYTES) return;
  const problem = `${key} has a chunk of ${formatBytes(bytes)}, and at most 1 GB is read at once`;
  throw new Unreadable(problem, 'Write it again with smaller chunks.');
}

/** Where a span lies in a value of `size` bytes. */
export function within(key: string, size: number, { start, length }: Span = { start: 0, length: size }): Span {
  const from = start < 0 ? size + start : start;
  if (from < 0 || from + length > size) throw new Damaged(`${key} is cut short`);
  return { start: from, length };
}

export function readSpan(key: string, descriptor: number, { start, length }: Span): Buffer {
  checkChunkSize(key, length);
  const bytes = Buffer.allocUnsafeSlow(length);
  for (let done = 0, more; done < length; done += more) {
    more = readSync(descriptor, bytes, done, length - done, start + done);
    if (more === 0) throw new Damaged(`${key} is cut short`);
  }
  return bytes;
}

function unlessAbsent<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

function bytesUnder(folder: string): number {
  return readdirSync(folder, { withFileTypes: true }).reduce((sum, entry) => {
    const path = join(folder, entry.name);
    return sum + (entry.isDirectory() ? bytesUnder(path) : (unlessAbsent(() => statSync(path).size) ?? 0));
  }, 0);
}

export function folderStore(folder: string): Store {
  const has = (key: string) => unlessAbsent(() => statSync(join(folder, key))) !== undefined;
  return {
    has,
    read(key, span) {
      const path = join(folder, key);
      const descriptor = unlessAbsent(() => openSync(path, 'r'));
      // A link to nothing, as git-annex leaves, is no missing chunk.
      if (descriptor === undefined) return void checkLinks(path);
      try {
        return readSpan(key, descriptor, within(key, fstatSync(descriptor).size, span));
      } finally {
        closeSync(descriptor);
      }
    },
    list: (prefix) => readdirSync(join(folder, prefix)),
    bytes: () => bytesUnder(folder),
    close: () => undefined,
  };
}
