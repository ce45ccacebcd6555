// A BAM file for each split, with its records unchanged and in order.
import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encodeBamHeader } from '../../../formats/bam/header.ts';
import { IndexWriter } from '../../../formats/bam/indexWriter.ts';
import { END_OF_FILE } from '../../../formats/bgzf/block.ts';
import { BLOCK_CONTENT, deflateBlocks } from '../../../formats/bgzf/deflate.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { BamRecord } from '../../../formats/sam/record.ts';
import { discard } from '../../../runtime/buffers.ts';
import type { Job, TaskCall } from '../../../runtime/job.ts';
import { type Headed, mergedHeader } from '../source/headers.ts';
import type { Totals } from '../source/totals.ts';

/** One split's share of a part. */
export interface Packed {
  blocks: Uint8Array;
  /** The virtual offset of each record and of the end, counted from the first block. */
  offsets: Float64Array;
  /** For each record its contig, start, end, and 1 if it is mapped. */
  places: Float64Array;
}

/** The records that begin at `starts`. */
export function pack(record: BamRecord, starts: number[]): Packed {
  const content = Buffer.concat(starts.map((at) => record.bytes.subarray(at, record.moveTo(at).nextAt)));
  const blocks = deflateBlocks(content);
  discard(content);
  const blockStarts = [0];
  for (const block of blocks) blockStarts.push(blockStarts[blockStarts.length - 1] + block.length);
  const offsets = new Float64Array(starts.length + 1);
  const places = new Float64Array(4 * starts.length);
  for (let i = 0, at = 0; i < starts.length; at += record.nextAt - starts[i++]) {
    const { contig, start, end, flag } = record.moveTo(starts[i]).measure();
    offsets[i] = blockStarts[Math.floor(at / BLOCK_CONTENT)] * 2 ** 16 + (at % BLOCK_CONTENT);
    places.set([contig, start, end, Number(!(flag & FLAG.unmapped))], 4 * i);
  }
  offsets[starts.length] = blockStarts[blocks.length] * 2 ** 16;
  return { blocks: Buffer.concat(blocks), offsets, places };
}

function addToIndex(index: IndexWriter, { offsets, places }: Packed, written: number): void {
  const base = written * 2 ** 16;
  for (let i = 0, at = 0; at < places.length; i++, at += 4) {
    index.add(places[at], places[at + 1], places[at + 2], places[at + 3] > 0, base + offsets[i], base + offsets[i + 1]);
  }
}

interface Bams {
  headers: Headed[];
  totals: Totals;
  names: string[];
  /** The tasks that pack each part for all the splits, and their number. */
  calls: Iterable<TaskCall<Packed[]>>;
  parts: number;
}

/** Only the files of a sorted source can have an index. */
export async function writePacked(
  { headers, totals, names, calls, parts }: Bams,
  folder: string,
  job: Job,
): Promise<void> {
  const header = mergedHeader(headers, totals.sorted);
  const lastPosition = totals.extents.reduce((last, { end }) => Math.max(last, end), 0);
  const start = Buffer.concat(deflateBlocks(encodeBamHeader(header)));
  const outputs = names.map((name) => ({
    path: join(folder, `${name}.bam`),
    written: start.length,
    index: totals.sorted ? new IndexWriter(header.contigs.length, lastPosition) : undefined,
  }));
  for (const { path } of outputs) await writeFile(path, start);

  let done = 0;
  for await (const shares of job.map(calls)) {
    for (const [i, output] of outputs.entries()) {
      if (output.index) addToIndex(output.index, shares[i], output.written);
      await appendFile(output.path, shares[i].blocks);
      output.written += shares[i].blocks.length;
    }
    job.progress('Writing BAM files', ++done, parts);
  }
  for (const { path, index } of outputs) {
    await appendFile(path, END_OF_FILE);
    if (index) await writeFile(`${path}.${index.extension}`, index.finish());
  }
}
