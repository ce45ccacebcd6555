// The blocks that a read is tied to, as far as its own record tells. A contig that is streamed whole is one block.
import { contigNamesOf, type ReadFile } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { BamRecord } from '../../../formats/sam/record.ts';
import { OPEN_END, type Region } from '../../../formats/sam/region.ts';
import { tagValue } from '../../../formats/sam/tags.ts';

/** In place of a block's key. */
export const [NOWHERE, UNTOLD, SECONDARY] = [-1, -2, -3];

/**
 * The key of the block in which a read starts, if it is tied to no other. Otherwise the keys of that, of the block in
 * which it ends, of its mate's, and of those of its other alignments.
 */
export type Ties = number | [own: number, last: number, mate: number, ...others: number[]];

function blocksPerContig(blockSize: number): number {
  return Math.ceil(OPEN_END / blockSize);
}

/** Keys ascend along the genome. They are as small as can be, since V8 allocates memory for each large number. */
function keyOf(contig: number, position: number, blockSize: number): number {
  return contig < 0 || position < 0 ? NOWHERE : contig * blocksPerContig(blockSize) + Math.floor(position / blockSize);
}

export function regionOf(key: number, blockSize: number): Region {
  const start = (key % blocksPerContig(blockSize)) * blockSize;
  return { contig: Math.floor(key / blocksPerContig(blockSize)), start, end: start + blockSize };
}

export function ownBlock(ties: Ties): number {
  return typeof ties === 'number' ? ties : ties[0];
}

const contigNumbers = new WeakMap<ReadFile, Map<string, number>>();

/** SAM tags 1.1: SA lists `contig,position,strand,CIGAR,quality,NM;` for each of the read's other parts. */
function otherAlignments(record: BamRecord, file: ReadFile, blockSize: number): number[] | undefined {
  const tag = record.findTag('SA');
  if (tag < 0) return undefined;
  const numbers = contigNumbers.get(file) ?? new Map(contigNamesOf(file).map((name, contig) => [name, contig]));
  contigNumbers.set(file, numbers);
  const entries = String(tagValue(record.bytes, tag)).split(';').filter(Boolean);
  const keys = entries.map((entry) => {
    const [name, position] = entry.split(',');
    return keyOf(numbers.get(name) ?? -1, /^\d{1,10}$/.test(position) ? Number(position) - 1 : -1, blockSize);
  });
  return keys.length > 0 ? keys : undefined;
}

function mateBlock(record: BamRecord, own: number, blockSize: number): number {
  const { flag } = record;
  if (flag & FLAG.secondary) return SECONDARY;
  // SAM spec 1.4: such a read is an inner one of three or more, and names only the next.
  if (flag & FLAG.paired && flag & FLAG.first && flag & FLAG.last) return UNTOLD;
  const mate = keyOf(record.mateContig, record.mateStart, blockSize);
  if (mate !== NOWHERE) return mate;
  const standsAlone = !(flag & FLAG.paired) || (flag & FLAG.mateUnmapped && !(flag & FLAG.unmapped));
  return standsAlone ? own : UNTOLD;
}

/** The record must have been measured. */
export function tiesOf(record: BamRecord, file: ReadFile, blockSize: number): Ties {
  const own = keyOf(record.contig, record.start, blockSize);
  if (own === NOWHERE) return own;
  const last = keyOf(record.contig, record.end - 1, blockSize);
  const mate = mateBlock(record, own, blockSize);
  const others = otherAlignments(record, file, blockSize);
  if (others) return [own, last, mate, ...others];
  if (record.flag & FLAG.supplementary) return [own, last, UNTOLD];
  return last === own && mate === own ? own : [own, last, mate];
}
