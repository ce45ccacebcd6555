import { END_OF_FILE } from '../bgzf/block.ts';
import { deflateBlocks } from '../bgzf/deflate.ts';
import { BAI_DEPTH, binOf, binWidth, firstBin, MIN_SHIFT } from '../sam/bins.ts';

/** One more level than BAI has reaches 2^32, past any position in a BAM file. */
const CSI_DEPTH = BAI_DEPTH + 1;

/** Offsets are virtual: a block's place in the file times 2^16, plus a place in its content. */
interface ContigIndex {
  /** For each bin, the first and last offset of each run of records. */
  bins: Map<number, number[]>;
  /** For each window, the offset of the first read that overlaps it. */
  windows: number[];
  first: number;
  last: number;
  mapped: number;
  unmapped: number;
}

class Output {
  readonly words: number[] = [];

  uint32(value: number): void {
    this.words.push(value);
  }

  uint64(value: number): void {
    this.words.push(value % 2 ** 32, Math.floor(value / 2 ** 32));
  }
}

/** Builds a BAI (SAM spec 5.2) or, for positions past its reach, a CSI, from records in coordinate order. */
export class IndexWriter {
  readonly extension: 'bai' | 'csi';
  private readonly depth: number;
  private readonly contigs = new Map<number, ContigIndex>();
  private unplaced = 0;

  constructor(
    private readonly contigCount: number,
    lastPosition: number,
  ) {
    this.extension = lastPosition > binWidth(0, BAI_DEPTH) ? 'csi' : 'bai';
    this.depth = this.extension === 'csi' ? CSI_DEPTH : BAI_DEPTH;
  }

  /** A record that covers `start` to `end` of a contig, and lies from the offset `from` to the offset `to`. */
  add(contig: number, start: number, end: number, mapped: boolean, from: number, to: number): void {
    if (contig < 0) return void this.unplaced++;
    let index = this.contigs.get(contig);
    if (!index)
      this.contigs.set(
        contig,
        (index = { bins: new Map(), windows: [], first: from, last: to, mapped: 0, unmapped: 0 }),
      );
    index.last = to;
    index[mapped ? 'mapped' : 'unmapped']++;

    const last = Math.max(end, 1);
    const bin = binOf(Math.max(start, 0), last, this.depth);
    const runs = index.bins.get(bin) ?? [];
    index.bins.set(bin, runs);
    // A block is inflated whole, so a run may as well pass over other bins' records in the same block.
    const joins = runs.length > 0 && Math.floor(runs[runs.length - 1] / 2 ** 16) === Math.floor(from / 2 ** 16);
    if (joins) runs[runs.length - 1] = to;
    else runs.push(from, to);
    // An empty window gets the offset of the next read, as in htslib.
    while (index.windows.length <= (last - 1) / 2 ** MIN_SHIFT) index.windows.push(from);
  }

  finish(): Buffer {
    const output = new Output();
    if (this.extension === 'csi') for (const value of [MIN_SHIFT, this.depth, 0]) output.uint32(value);
    output.uint32(this.contigCount);
    for (let contig = 0; contig < this.contigCount; contig++) this.writeContig(output, this.contigs.get(contig));
    output.uint64(this.unplaced);
    const magic = Buffer.from(`${this.extension.toUpperCase()}\x01`);
    const bytes = Buffer.concat([magic, new Uint8Array(Uint32Array.from(output.words).buffer)]);
    return this.extension === 'csi' ? Buffer.concat([...deflateBlocks(bytes), END_OF_FILE]) : bytes;
  }

  private writeContig(output: Output, index: ContigIndex | undefined): void {
    const writeBin = (bin: number, lowest: number, offsets: number[]): void => {
      output.uint32(bin);
      if (this.extension === 'csi') output.uint64(lowest);
      output.uint32(offsets.length / 2);
      for (const offset of offsets) output.uint64(offset);
    };
    output.uint32(index ? index.bins.size + 1 : 0);
    if (index) {
      for (const [bin, runs] of index.bins) writeBin(bin, index.windows[this.firstWindow(bin)], runs);
      // The bin after the last holds the counts that samtools idxstats prints.
      writeBin(firstBin(this.depth + 1) + 1, 0, [index.first, index.last, index.mapped, index.unmapped]);
    }
    if (this.extension === 'csi') return;
    output.uint32(index?.windows.length ?? 0);
    for (const offset of index?.windows ?? []) output.uint64(offset);
  }

  private firstWindow(bin: number): number {
    let level = this.depth;
    while (firstBin(level) > bin) level--;
    return ((bin - firstBin(level)) * binWidth(level, this.depth)) / 2 ** MIN_SHIFT;
  }
}
