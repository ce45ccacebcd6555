import { appendFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Assignment } from '../../dataset/assignment.ts';
import { encodeBamHeader } from '../../formats/bam/header.ts';
import { IndexWriter } from '../../formats/bam/indexWriter.ts';
import { END_OF_FILE } from '../../formats/bgzf/block.ts';
import { BLOCK_CONTENT, deflateBlocks } from '../../formats/bgzf/deflate.ts';
import { FLAG } from '../../formats/sam/flags.ts';
import { defineTask } from '../../runtime/task.ts';
import type { ReadContext } from './dataset.ts';
import type { Part } from './source/catalogue.ts';
import { type Excerpt, readPart } from './source/excerpt.ts';
import { readField } from './source/fields.ts';
import { mergedHeader } from './source/headers.ts';

/** One split's share of a part. */
interface Packed {
  blocks: Uint8Array;
  /** Its records, counted from the part's first. */
  rows: Uint32Array;
  /** The virtual offset of each record and of the end, counted from the first block. */
  offsets: Float64Array;
}

function pack(records: Uint8Array[], rows: Uint32Array): Packed {
  const blocks = deflateBlocks(Buffer.concat(records));
  const blockStarts = [0];
  for (const block of blocks) blockStarts.push(blockStarts[blockStarts.length - 1] + block.length);
  const offsets = new Float64Array(records.length + 1);
  let at = 0;
  records.forEach((record, i) => {
    offsets[i] = blockStarts[Math.floor(at / BLOCK_CONTENT)] * 2 ** 16 + (at % BLOCK_CONTENT);
    at += record.length;
  });
  offsets[records.length] = blockStarts[blocks.length] * 2 ** 16;
  return { blocks: Buffer.concat(blocks), rows, offsets };
}

const packPart = defineTask(
  'reads.pack',
  async ({ excerpt, split, splits }: { excerpt: Excerpt; split: Uint8Array; splits: number }) => {
    const { record, starts } = await readPart(excerpt, excerpt.parts[0]);
    const all = Uint32Array.from(starts.keys());
    return Array.from({ length: splits }, (_, part) => {
      const rows = all.filter((row) => split[row] === part);
      return pack(
        Array.from(rows, (row) => record.bytes.subarray(starts[row], record.moveTo(starts[row]).nextAt)),
        rows,
      );
    });
  },
);

function addToIndex(
  index: IndexWriter,
  { store }: Excerpt,
  part: Part,
  { rows, offsets }: Packed,
  written: number,
): void {
  const [contig, start, end, flag] = (['contig', 'start', 'end', 'flag'] as const).map((name) =>
    readField(store, part, name),
  );
  const base = written * 2 ** 16;
  rows.forEach((row, i) =>
    index.add(
      contig[row],
      start[row],
      end[row],
      !(flag[row] & FLAG.unmapped),
      base + offsets[i],
      base + offsets[i + 1],
    ),
  );
}

/** A BAM file for each split, with its records unchanged and in order. Only those of a sorted source can have an index. */
export async function writeBams(
  { dataset, job }: ReadContext,
  { names, split }: Assignment,
  folder: string,
): Promise<void> {
  const { whole, catalogue } = dataset;
  const header = mergedHeader(dataset.headers, catalogue.sorted);
  const lastPosition = catalogue.extents.reduce((last, { end }) => Math.max(last, end), 0);
  const start = Buffer.concat(deflateBlocks(encodeBamHeader(header)));
  const outputs = names.map((name) => ({
    path: join(folder, `${name}.bam`),
    written: start.length,
    index: catalogue.sorted ? new IndexWriter(header.contigs.length, lastPosition) : undefined,
  }));
  for (const { path } of outputs) await writeFile(path, start);

  function* calls(): Generator<ReturnType<typeof packPart>> {
    for (const part of whole.parts) {
      const share = split.slice(part.first, part.first + part.count);
      yield packPart({ excerpt: { ...whole, parts: [part] }, split: share, splits: names.length });
    }
  }
  let done = 0;
  for await (const shares of job.map(calls())) {
    const part = whole.parts[done++];
    for (const [i, output] of outputs.entries()) {
      if (output.index) addToIndex(output.index, whole, part, shares[i], output.written);
      await appendFile(output.path, shares[i].blocks);
      output.written += shares[i].blocks.length;
    }
    job.progress('Writing BAM files', done, whole.parts.length);
  }
  for (const { path, index } of outputs) {
    await appendFile(path, END_OF_FILE);
    if (index) await writeFile(`${path}.${index.extension}`, index.finish());
  }
}
