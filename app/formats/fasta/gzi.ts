// The .gzi that bgzip and samtools faidx write: a count, then where each block but the first begins, packed and unpacked.
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../runtime/errors.ts';
import { MAX_BLOCK } from '../bgzf/block.ts';
import type { BgzfFile } from '../bgzf/file.ts';

/** Room for a text of a terabyte. */
const LARGEST_GZI = 2 ** 28;

const CHECKED_BLOCKS = 16;

export type BlockStarts = [packed: number, unpacked: number][];

function parse(bytes: Buffer): BlockStarts | undefined {
  const numberAt = (at: number): number => Number(bytes.readBigUInt64LE(at));
  if (bytes.length < 8 || bytes.length !== 8 + 16 * numberAt(0)) return undefined;
  const starts: BlockStarts = [[0, 0]];
  for (let at = 8; at < bytes.length; at += 16) {
    const [packed, unpacked] = [numberAt(at), numberAt(at + 8)];
    const [packedBefore, unpackedBefore] = starts[starts.length - 1];
    if (packed <= packedBefore || unpacked < unpackedBefore || unpacked - unpackedBefore > MAX_BLOCK) return undefined;
    starts.push([packed, unpacked]);
  }
  return starts;
}

/** Whether the blocks that the list names last, and some before, are there and of the size that it says. */
function fits(starts: BlockStarts, file: BgzfFile): boolean {
  if (starts[starts.length - 1][0] >= file.size) return false;
  const step = Math.ceil(starts.length / CHECKED_BLOCKS);
  try {
    for (let block = starts.length - 2; block >= 0; block -= step) {
      const [{ end, size }] = file.blocks(starts[block][0]);
      if (end !== starts[block + 1][0] || size !== starts[block + 1][1] - starts[block][1]) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Where the blocks begin, by the .gzi beside the file. Without one that fits, only the first is known. */
export function knownBlocks(file: BgzfFile): BlockStarts {
  let starts;
  try {
    const stats = statSync(`${file.path}.gzi`);
    if (stats.isFile() && stats.size <= LARGEST_GZI) starts = parse(readFileSync(`${file.path}.gzi`));
  } catch {
    // It only saves time.
  }
  return starts && fits(starts, file) ? starts : [[0, 0]];
}
