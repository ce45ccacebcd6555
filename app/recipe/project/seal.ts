import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { Context } from '../../dataset/kind.ts';
import { fewAtATime } from '../../runtime/fewAtATime.ts';
import { filesAt } from '../../runtime/files/folder.ts';
import { checkSource } from '../../runtime/files/input.ts';
import { sha256 } from '../../runtime/hash.ts';
import type { Job } from '../../runtime/job.ts';
import type { Seal } from './format.ts';

const PIECE = 2 ** 20;
const MOST_PIECES = 256;

/** Saving must be quick on a file of any size, so of a large one only evenly spaced pieces count, and both its ends. */
async function digestOf(path: string, most: number, job: Job): Promise<string> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const pieces = Math.min(most, Math.ceil(size / PIECE));
    const buffer = Buffer.alloc(PIECE);
    const hash = createHash('sha256');
    for (let piece = 0; piece < pieces; piece++) {
      job.progress('Checking the file', piece, pieces);
      const position = piece && Math.floor((piece * (size - PIECE)) / (pieces - 1));
      const { bytesRead } = await file.read(buffer, 0, PIECE, position);
      hash.update(buffer.subarray(0, bytesRead));
    }
    return hash.digest('hex');
  } finally {
    await file.close();
  }
}

/** Of many files, or of a folder's, every size counts, and the content of evenly spaced ones. */
export async function sealOf(paths: string | string[], job: Job): Promise<Seal> {
  const given = [paths].flat();
  given.forEach(checkSource);
  const files = given.flatMap((path) => filesAt(path));
  const sizes = files.map(({ stats }) => stats.size);
  const read = files.filter((_, i) => i % Math.ceil((2 * files.length) / MOST_PIECES) === 0);
  const digests = await fewAtATime(read, ({ path }) => digestOf(path, Math.floor(MOST_PIECES / read.length), job));
  return {
    bytes: sizes.reduce((sum, size) => sum + size, 0),
    digest: files.length === 1 ? digests[0] : sha256(JSON.stringify([sizes, digests])),
  };
}

export function sealOfSources({ dataset, job }: Context): Promise<Seal> {
  return sealOf(
    dataset.sources.map(({ path }) => path),
    job,
  );
}
