// @gmod/bbi checks no block's checksum, and gives wrong values for most damaged ones, so the blocks are read here.
import { closeSync, openSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { isBadData } from '../bgzf/file.ts';
import type { Region } from '../sam/region.ts';
import type { VisitSpan } from '../textTrack/lines.ts';
import { badIndex, type Block, BlockTree } from './blocks.ts';
import { type BigWig, damaged, type Level, type ReadAt, readerOf } from './file.ts';
import { type Items, sectionOf, summariesOf } from './items.ts';

/** A section has at most 65,535 items of 12 bytes. */
const LARGEST_BLOCK = 2 ** 22;

/** The first item that ends after the region starts. */
function firstIn(items: Items, { contig, start }: Region): number {
  let first = 0;
  for (let last = items.count; first < last;) {
    const middle = (first + last) >>> 1;
    if ((items.contig(middle) - contig || items.end(middle) - start) > 0) last = middle;
    else first = middle + 1;
  }
  return first;
}

function overlapping({ name }: BigWig): InputError {
  return new InputError(`${name} has two values for one base.`, 'Write it again with intervals that do not overlap.');
}

/** One level of an open bigWig. Its calls block, as they are meant for worker threads. */
export class BigWigReader {
  private readonly descriptor: number;
  private readonly readAt: ReadAt;
  private tree?: BlockTree;
  private recent?: { at: number; items: Items };

  constructor(
    private readonly file: BigWig,
    private readonly level: Level = file.values,
  ) {
    this.descriptor = openSync(file.path, 'r');
    this.readAt = readerOf(this.descriptor);
  }

  /** Visits, in order, each span that overlaps the region. NaN is given as 0. */
  read(region: Region, visit: VisitSpan): void {
    let end = 0;
    for (const items of this.blocksFrom(region.contig, region.start)) {
      for (let i = firstIn(items, region); i < items.count; i++) {
        const start = items.start(i);
        if (items.contig(i) !== region.contig || start >= region.end) return;
        if (start < end && this.level === this.file.values) throw overlapping(this.file);
        visit(start, (end = items.end(i)), items.value(i) || 0);
        if (end >= region.end) return;
      }
    }
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private *blocksFrom(contig: number, start: number): Generator<Items> {
    this.tree ??= new BlockTree(this.file, this.level, this.readAt);
    // libBigWig can follow a block with an empty one that claims the same place, and so hides it.
    for (let place = { contig, start }; ;) {
      const [first] = this.tree.from(place) as Iterable<Block | undefined>;
      const isEarlier = first && (first.contig - place.contig || first.start - place.start) <= 0;
      if (isEarlier && this.itemsOf(first).count === 0) place = { contig: first.contig, start: first.start - 1 };
      else {
        for (const block of this.tree.from(place)) yield this.itemsOf(block);
        return;
      }
    }
  }

  private itemsOf(block: Block): Items {
    if (this.recent?.at === block.at) return this.recent.items;
    const bytes = this.unpacked(block);
    const decode = this.level === this.file.values ? sectionOf : summariesOf;
    const items = bytes && decode(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
    if (!items) throw damaged(this.file.name, `the block at byte ${formatCount(block.at)} cannot be unpacked`);
    if (items.count > 0 && (items.contig(0) !== block.contig || items.start(0) !== block.start)) {
      throw badIndex(this.file);
    }
    this.recent = { at: block.at, items };
    return items;
  }

  private unpacked({ at, size }: Block): Buffer | undefined {
    if (size > LARGEST_BLOCK) return undefined;
    const stored = this.readAt(at, size);
    try {
      return this.file.compressed
        ? inflateSync(stored, { chunkSize: 2 ** 15 + 64, maxOutputLength: LARGEST_BLOCK })
        : stored;
    } catch (error) {
      if (isBadData(error)) return undefined;
      throw error;
    }
  }
}
