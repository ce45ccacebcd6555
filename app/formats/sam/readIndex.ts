// What BAI, CSI and CRAI have in common: where they lie, when one may be believed, and the bytes along a contig.
import type { GenericFilehandle } from 'generic-filehandle2';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../runtime/errors.ts';
import type { FoundIndex, ReadFile, ReadIndex } from './file.ts';
import { OPEN_END } from './region.ts';

/** The bases for which a summary has one number: the smallest bin of a BAI. */
export const WINDOW = 2 ** 14;

/** Gives nothing if the index is another file's. */
type IndexReader = (stored: Buffer, path: string) => Promise<Omit<ReadIndex, 'path' | 'outdated'> | undefined>;

/** Copying a folder can leave an index a little older than its file. */
const CLOCK_SLACK_MS = 2000;

/** The BAI of a human genome has 10 MB, and the CSI of wheat 50 MB. */
export const MAX_INDEX_BYTES = 2 ** 29;

/** `a.bam.bai`, `a.bai` and the like, beside the file or beside the target of a link; the newest first. */
function indexPaths(path: string, endings: string[]): string[] {
  const stems = new Set([path, realpathSync(path)].flatMap((name) => [name, name.replace(/\.(bam|cram)$/i, '')]));
  const paths = [...stems].flatMap((stem) => endings.map((ending) => stem + ending)).filter(existsSync);
  return paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
}

export async function findIndex(file: ReadFile, endings: string[], read: IndexReader): Promise<FoundIndex> {
  const problems = [];
  for (const path of indexPaths(file.path, endings)) {
    const mismatch = `The index ${basename(path)} is older than ${file.name} or does not match it`;
    try {
      const { mtimeMs, size } = statSync(path);
      if (size > MAX_INDEX_BYTES) throw new Error('it is larger than 512 MB');
      const found = await read(await readFile(path), path);
      const outdated = mtimeMs + CLOCK_SLACK_MS < statSync(file.path).mtimeMs;
      if (found) return { index: { ...found, path, outdated }, problem: outdated ? mismatch : undefined };
      problems.push(mismatch);
    } catch (error) {
      // A wrong index leads to the middle of a block. A full scan is right, and reports any fault of the file itself.
      const unreadable = `The index ${basename(path)} could not be read (${messageOf(error)})`;
      problems.push(error instanceof InputError ? mismatch : unreadable);
    }
  }
  return { problem: problems.at(0) };
}

/** All that @gmod's readers of indexes ask of a file. */
export function handleOf(stored: Buffer): GenericFilehandle {
  return { readFile: async () => stored } as unknown as GenericFilehandle;
}

/** Some bytes of a file, whose reads lie somewhere from `start` to `end`. */
export interface Load {
  start: number;
  end: number;
  bytes: number;
}

/** Spreads each load evenly over its windows. They reach past the contig's length only where a load begins there. */
export function bytesByWindow(loads: Load[], length: number): Float32Array {
  const inside = loads
    .map(({ start, end, bytes }) => ({
      start: Math.max(0, start),
      end: Math.min(Math.max(end, start + 1), start < length ? length : OPEN_END),
      bytes,
    }))
    .filter(({ start, end }) => start < end);
  const windows = new Float32Array(Math.ceil(inside.reduce((last, { end }) => Math.max(last, end), 0) / WINDOW));
  for (const { start, end, bytes } of inside) {
    for (let window = Math.floor(start / WINDOW); window * WINDOW < end; window++) {
      windows[window] +=
        (bytes * (Math.min(end, (window + 1) * WINDOW) - Math.max(start, window * WINDOW))) / (end - start);
    }
  }
  return windows;
}

export function totalOf(bytes: Float32Array): number {
  return bytes.reduce((sum, some) => sum + some, 0);
}
