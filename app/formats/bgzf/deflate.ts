import { gzipSync } from 'node:zlib';
import { BLOCK_HEADER, MAX_BLOCK } from './block.ts';

/** What a written block holds, as in htslib: data that does not compress must still fit. */
export const BLOCK_CONTENT = 0xff00;

/** The header that zlib writes, which has no extra fields. */
const PLAIN_HEADER = 10;

/**
 * `content` as blocks of BLOCK_CONTENT bytes each, the last one shorter. The results of several calls can be joined in
 * one file, which must end with END_OF_FILE.
 */
export function deflateBlocks(content: Uint8Array): Buffer[] {
  const blocks = [];
  for (let start = 0; start < content.length; start += BLOCK_CONTENT) {
    const member = gzipSync(content.subarray(start, start + BLOCK_CONTENT), { chunkSize: MAX_BLOCK });
    const block = Buffer.concat([BLOCK_HEADER, member.subarray(PLAIN_HEADER)]);
    block.writeUInt16LE(block.length - 1, BLOCK_HEADER.length - 2);
    blocks.push(block);
  }
  return blocks;
}
