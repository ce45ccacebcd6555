// The R-tree that lists a bigWig's blocks. It has no checksum, so it is trusted only to say where reading begins:
// the blocks must follow each other with no gap, and each must begin where the tree says.
import { type BigWig, damaged, type Level, type ReadAt } from './file.ts';

const TREE_MAGIC = 0x2468ace0;
const CONTIGS_MAGIC = 0x78ca8c91;
const TREE_HEADER = 48;
const DEEPEST = 32;
/** Before the first block lies at most their number. */
const COUNT_BYTES = 8;

export interface Place {
  contig: number;
  start: number;
}

export interface Block extends Place {
  at: number;
  size: number;
}

function isAfter(a: Place, b: Place): boolean {
  return (a.contig - b.contig || a.start - b.start) > 0;
}

export function badIndex({ name }: BigWig): Error {
  return damaged(name, 'its index does not match its values');
}

export class BlockTree {
  private readonly header: Buffer;
  private readonly nodes = new Map<number, { isLeaf: boolean; entries: Buffer }>();

  constructor(
    private readonly file: BigWig,
    private readonly level: Level,
    private readonly readAt: ReadAt,
  ) {
    this.header = readAt(level.indexAt, TREE_HEADER);
    if (this.header.length < TREE_HEADER || this.header.readUInt32LE() !== TREE_MAGIC) throw badIndex(file);
  }

  /** Every block from the last that does not begin after `place`. */
  *from(place: Place): Generator<Block> {
    let last: Block | undefined;
    for (const block of this.under(this.level.indexAt + TREE_HEADER, place, 0)) {
      const isFirst = block.at <= this.level.dataAt + COUNT_BYTES;
      const follows = last
        ? block.at === last.at + last.size && !isAfter(last, block)
        : isFirst || !isAfter(block, place);
      if (!follows || block.size === 0) throw badIndex(this.file);
      yield (last = block);
    }
    if (!this.endsWith(last)) throw badIndex(this.file);
  }

  /** Every known writer follows the last block with this tree or with that of the contigs. */
  private endsWith(last: Block | undefined): boolean {
    if (!last) return this.header.readBigUInt64LE(8) === 0n;
    const next = this.readAt(last.at + last.size, 4);
    return next.length === 4 && [TREE_MAGIC, CONTIGS_MAGIC].includes(next.readUInt32LE());
  }

  private *under(at: number, place: Place, depth: number): Generator<Block> {
    if (depth > DEEPEST) throw badIndex(this.file);
    const { isLeaf, entries } = this.node(at);
    const width = isLeaf ? 32 : 24;
    if (entries.length === 0 && depth > 0) throw badIndex(this.file);
    const placeAt = (i: number): Place => ({ contig: entries.readUInt32LE(i), start: entries.readUInt32LE(i + 4) });
    let i = 0;
    while (i + width < entries.length && !isAfter(placeAt(i + width), place)) i += width;
    for (; i < entries.length; i += width) {
      const target = Number(entries.readBigUInt64LE(i + 16));
      if (isLeaf) yield { ...placeAt(i), at: target, size: Number(entries.readBigUInt64LE(i + 24)) };
      else yield* this.under(target, place, depth + 1);
    }
  }

  private node(at: number): { isLeaf: boolean; entries: Buffer } {
    let node = this.nodes.get(at);
    if (node) return node;
    const head = this.readAt(at, 4);
    if (head.length < 4 || head[0] > 1) throw badIndex(this.file);
    const size = head.readUInt16LE(2) * (head[0] ? 32 : 24);
    node = { isLeaf: head[0] === 1, entries: this.readAt(at + 4, size) };
    if (node.entries.length < size) throw badIndex(this.file);
    this.nodes.set(at, node);
    return node;
  }
}
