import { renameSync } from 'node:fs';
import { mkdir, rename, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, naming } from '../errors.ts';
import { Temporary } from './temporary.ts';

/** On Windows a rename fails while a virus scanner or an indexer has the new file open. */
const PASSING_FAULTS = new Set(['EPERM', 'EBUSY', 'EACCES']);
const RETRIES = 9;

/** How long to wait before the next try: five seconds in all. Throws if there is to be none. */
function pauseAfter(error: unknown, failures: number): number {
  if (failures >= RETRIES || !PASSING_FAULTS.has(errorCode(error) ?? '')) throw error;
  return 10 * 2 ** failures;
}

export async function move(from: string, to: string): Promise<void> {
  for (let failures = 0; ; failures++) {
    try {
      return await rename(from, to);
    } catch (error) {
      await sleep(pauseAfter(error, failures));
    }
  }
}

export function moveSync(from: string, to: string): void {
  for (let failures = 0; ; failures++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseAfter(error, failures));
    }
  }
}

/** Makes a folder and its parents unless it exists: on Windows `mkdir` throws for the root of a drive. */
export async function makeFolder(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) await mkdir(path, { recursive: true });
}

/** Lets `write` fill a temporary file beside `path`, which takes the real name only when it is whole. */
export async function replaceAtomically(path: string, write: (temporary: string) => Promise<void>): Promise<void> {
  await makeFolder(dirname(path));
  const temporary = new Temporary(dirname(path));
  try {
    await write(temporary.path);
    await move(temporary.path, path);
  } catch (error) {
    throw naming(path, error);
  } finally {
    await temporary.remove();
  }
}

type Chunk = string | Uint8Array;

export type Chunks = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** For Aliquot's own files. A name that the user chose goes through `writeOutput`. */
export function writeAtomically(path: string, content: Chunks): Promise<void> {
  return replaceAtomically(path, (temporary) => writeFile(temporary, content));
}
