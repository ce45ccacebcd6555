import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Job } from './job.ts';

export function sha256(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

/** Changes whenever the file is replaced or written to, and costs no reading. */
export async function fileStamp(path: string): Promise<string> {
  const { size, mtimeMs, ctimeMs, ino } = await stat(path);
  return `${size}:${mtimeMs}:${ctimeMs}:${ino}`;
}

const known = new Map<string, { stamp: string; checksum: string }>();

/** The SHA-256 of a file's content, remembered until the file changes. */
export async function fileChecksum(path: string, job: Job): Promise<string> {
  const stamp = await fileStamp(path);
  const last = known.get(path);
  if (last?.stamp === stamp) return last.checksum;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
    job.check();
    hash.update(chunk as Buffer);
  }
  const checksum = hash.digest('hex');
  known.set(path, { stamp, checksum });
  return checksum;
}
