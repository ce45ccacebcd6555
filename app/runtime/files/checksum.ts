import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { discard } from '../buffers.ts';
import { fewAtATime } from '../fewAtATime.ts';
import { sha256 } from '../hash.ts';
import type { Job } from '../job.ts';
import { filesAt, isFolder } from './folder.ts';

export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size}:${mtimeMs}:${ctimeMs}:${ino}`;
}

/**
 * Changes whenever the file is replaced or written to, and costs no reading. It also changes with `chmod` or `ln`, so
 * it serves as a key to results, and `Watch` says whether a file has changed.
 */
export async function fileStamp(path: string): Promise<string> {
  const stats = await stat(path);
  return stats.isDirectory()
    ? sha256(
        filesAt(path)
          .map((file) => `${stampOf(file.stats)} ${file.name}\n`)
          .join(''),
      )
    : stampOf(stats);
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

async function hashFile(path: string, job: Job): Promise<string> {
  const hash = createHash('sha256');
  const file = await open(path);
  // A stream's fresh buffers would cost a full collection for every 64 MB.
  const buffer = Buffer.allocUnsafe(1 << 20);
  try {
    for (;;) {
      job.check();
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return hash.digest('hex');
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    discard(buffer);
    await file.close();
  }
}

/** The SHA-256 of what `sha256sum` prints for its files. */
async function hashFolder(path: string, job: Job): Promise<string> {
  const lines = await fewAtATime(filesAt(path), async (file) => `${await hashFile(file.path, job)}  ${file.name}\n`);
  return sha256(lines.join(''));
}

/** The SHA-256 of a file's content, or a folder's, remembered until it changes. */
export async function fileChecksum(path: string, job: Job): Promise<string> {
  const stamp = await fileStamp(path);
  return (
    knownChecksum(path, stamp) ?? learnChecksum(path, stamp, await (isFolder(path) ? hashFolder : hashFile)(path, job))
  );
}
