import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Job } from '../job.ts';

export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size}:${mtimeMs}:${ctimeMs}:${ino}`;
}

/**
 * Changes whenever the file is replaced or written to, and costs no reading. It also changes with `chmod` or `ln`, so
 * it serves as a key to results, and `Watch` says whether a file has changed.
 */
export async function fileStamp(path: string): Promise<string> {
  return stampOf(await stat(path));
}

const known = new Map<string, string>();

/** The checksum that this thread has learnt for a file with this stamp, if any. */
export function knownChecksum(path: string, stamp: string): string | undefined {
  return known.get(`${stamp} ${path}`);
}

export function learnChecksum(path: string, stamp: string, checksum: string): string {
  known.set(`${stamp} ${path}`, checksum);
  return checksum;
}

/** The SHA-256 of a file's content, remembered until the file changes. */
export async function fileChecksum(path: string, job: Job): Promise<string> {
  const stamp = await fileStamp(path);
  const last = knownChecksum(path, stamp);
  if (last) return last;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    job.check();
    hash.update(chunk as Buffer);
  }
  return learnChecksum(path, stamp, hash.digest('hex'));
}
