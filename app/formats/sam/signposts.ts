// Where to begin reading a sorted file for any position. Unlike an index it is a few flat arrays, which tasks share.
import { Growing } from '../../runtime/growing.ts';
import { shared } from '../../runtime/task.ts';

/** Where a record begins: the start of a BGZF block and the bytes of its content to skip, or a CRAM container. */
export interface Place {
  start: number;
  skip: number;
}

/** Every read of a contig that covers a post's position, or a later one, lies at the post's place or after it. */
export interface Signposts {
  /** For each contig its first post, and then the number of posts. A contig with no reads has none. */
  firsts: Uint32Array;
  /** For each contig, the start of a block or container after which none of its reads ends. */
  lasts: Float64Array;
  positions: Float64Array;
  starts: Float64Array;
  skips: Uint32Array;
}

export class SignpostWriter {
  private readonly firsts: Uint32Array;
  private readonly lasts: Float64Array;
  private readonly positions = new Growing(Float64Array);
  private readonly starts = new Growing(Float64Array);
  private readonly skips = new Growing(Uint32Array);
  private contig = -1;

  constructor(contigCount: number) {
    this.firsts = new Uint32Array(contigCount + 1);
    this.lasts = new Float64Array(contigCount);
  }

  /** In the order of contigs and positions. A contig's first post is at 0. */
  add(contig: number, position: number, { start, skip }: Place, last: number): void {
    while (this.contig < contig) this.firsts[++this.contig] = this.positions.length;
    this.positions.push(position);
    this.starts.push(start);
    this.skips.push(skip);
    this.lasts[contig] = last;
  }

  finish(): Signposts {
    return {
      firsts: shared(this.firsts.fill(this.positions.length, this.contig + 1)),
      lasts: shared(this.lasts),
      positions: this.positions.finish(),
      starts: this.starts.finish(),
      skips: this.skips.finish(),
    };
  }
}

export function hasReads({ firsts }: Signposts, contig: number): boolean {
  return firsts[contig] < firsts[contig + 1];
}

/** Whether the contigs lie in the file as its header lists them. An index can be made of a file in which they do not. */
export function inOrder({ firsts, starts, skips }: Signposts): boolean {
  return firsts.every((post, contig) => {
    const earlier = firsts[Math.max(0, contig - 1)];
    return post === starts.length || (starts[earlier] - starts[post] || skips[earlier] - skips[post]) <= 0;
  });
}

/** On a contig that has reads. */
export function placeOf({ firsts, positions, starts, skips }: Signposts, contig: number, position: number): Place {
  let [low, high] = [firsts[contig], firsts[contig + 1]];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (positions[middle] <= position) low = middle;
    else high = middle;
  }
  return { start: starts[low], skip: skips[low] };
}
