import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { Job } from '../../runtime/job.ts';
import type { Seal } from './format.ts';

const PIECE = 2 ** 20;
const MOST_PIECES = 256;

/** Saving must be quick on a file of any size, so of a large one only evenly spaced pieces count, and both its ends. */
export async function sealOf(path: string, job: Job): Promise<Seal> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const pieces = Math.min(MOST_PIECES, Math.ceil(size / PIECE));
    const buffer = Buffer.alloc(PIECE);
    const hash = createHash('sha256');
    for (let piece = 0; piece < pieces; piece++) {
      job.progress('Checking the file', piece, pieces);
      const position = piece && Math.floor((piece * (size - PIECE)) / (pieces - 1));
      const { bytesRead } = await file.read(buffer, 0, PIECE, position);
      hash.update(buffer.subarray(0, bytesRead));
    }
    return { bytes: size, digest: hash.digest('hex') };
  } finally {
    await file.close();
  }
}
