import { writeFileSync } from 'node:fs';
import { encodeBamHeader } from '../../../formats/bam/header.ts';
import { IndexWriter } from '../../../formats/bam/indexWriter.ts';
import { END_OF_FILE } from '../../../formats/bgzf/block.ts';
import { deflateBlocks } from '../../../formats/bgzf/deflate.ts';
import { type Alignment, BatchWriter } from '../../../formats/sam/batchWriter.ts';
import { parseCigar } from '../../../formats/sam/cigar.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import type { Contig } from '../../../formats/sam/region.ts';

export function alignment(start: number, cigar: string, bases: string, more: Partial<Alignment> = {}): Alignment {
  const unpaired = { mateContig: -1, mateStart: -1, templateLength: 0 };
  const usual = { name: 'read', flag: 0, contig: 0, mapq: 60, tags: [], ...unpaired };
  return { ...usual, start, cigar: parseCigar(cigar) ?? [], bases: Buffer.from(bases), ...more };
}

interface Writing {
  /** Records run across the blocks. */
  blockSize?: number;
  index?: 'bai' | 'csi';
  /** Changes the content before it is packed. */
  alter?: (content: Buffer) => Buffer;
}

export function writeBam(path: string, contigs: Contig[], reads: Alignment[], writing: Writing = {}): string {
  const { blockSize = 5000, index, alter = (content) => content } = writing;
  const header = encodeBamHeader({ text: '', contigs });
  const writer = new BatchWriter();
  for (const read of reads) writer.add(read);
  const { bytes, starts } = writer.finish();
  const content = alter(Buffer.concat([header, bytes]));
  const [blocks, places]: [Buffer[], number[]] = [[], [0]];
  for (let at = 0; at < content.length; at += blockSize) {
    const [block] = deflateBlocks(content.subarray(at, at + blockSize));
    places.push(places[blocks.push(block) - 1] + block.length);
  }
  writeFileSync(path, Buffer.concat([...blocks, END_OF_FILE]));
  if (!index) return path;

  const indexer = new IndexWriter(contigs.length, index === 'csi' ? 2 ** 30 : 0);
  const offset = (at: number): number =>
    places[Math.floor((header.length + at) / blockSize)] * 2 ** 16 + ((header.length + at) % blockSize);
  const record = new BamRecord(bytes);
  for (const at of starts) {
    const { contig, start, end, nextAt } = record.moveTo(at).measure();
    indexer.add(contig, start, end, true, offset(at), offset(nextAt));
  }
  writeFileSync(`${path}.${index}`, indexer.finish());
  return path;
}
