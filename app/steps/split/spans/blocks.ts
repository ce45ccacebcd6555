import { DROPPED } from '../../../dataset/assignment.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';

/** Borders are looked for at this many places. */
const BINS = 2 ** 20;
const MOST_FIXED_BLOCKS = 2 ** 24;
const MOST_BLOCKS = 1000;
/** Blocks are as many as can be while about this share of the records lies on a border. */
const ON_BORDERS = 0.01;
/** The smallest split is made of at least this many blocks. */
const FEWEST_IN_A_SPLIT = 2;

/** The covered part of each reference, cut into bins of equal width. It takes no sorting, and little memory. */
class Bins {
  readonly width: number;
  /** For each reference its first bin, and after them the number of bins. */
  readonly first: Float64Array;
  private readonly origin: Float64Array;

  constructor({ references, reference, start, end }: Spans, split: Uint8Array, width?: number) {
    const low = new Float64Array(references.length).fill(Infinity);
    const high = new Float64Array(references.length);
    for (let record = 0; record < reference.length; record++) {
      const its = reference[record];
      if (its < 0 || split[record] === DROPPED) continue;
      low[its] = Math.min(low[its], start[record]);
      high[its] = Math.max(high[its], end[record], start[record] + 1);
    }
    const covered = high.reduce((sum, last, its) => sum + Math.max(0, last - low[its]), 0);
    this.width = width ?? Math.max(1, Math.ceil(covered / BINS));
    this.origin = low.map((position) => Math.floor(position / this.width));
    this.first = new Float64Array(references.length + 1);
    high.forEach((last, its) => {
      this.first[its + 1] = this.first[its] + Math.max(0, Math.ceil(last / this.width) - this.origin[its]);
    });
  }

  get count(): number {
    return this.first[this.first.length - 1];
  }

  at(reference: number, position: number): number {
    return this.first[reference] + Math.floor(position / this.width) - this.origin[reference];
  }
}

/** Stretches of the references, numbered in order along them. */
export interface Blocks {
  count: number;
  /** The blocks that hold a kept record's first and last base. */
  firstOf(record: number): number;
  lastOf(record: number): number;
}

/** Blocks of `size` bases or, without it, of about equally many records, with borders where few records lie. */
export function blocksOf(spans: Spans, split: Uint8Array, shares: number[], size?: number): Blocks {
  const { reference, start, end } = spans;
  const bins = new Bins(spans, split, size);
  if (size && bins.count > MOST_FIXED_BLOCKS) {
    throw new InputError(
      `A block size of ${formatCount(size)} makes ${formatCount(bins.count)} blocks.`,
      'Choose a larger one, or leave it out.',
    );
  }
  const firstBin = (record: number): number => bins.at(reference[record], start[record]);
  const lastBin = (record: number): number => bins.at(reference[record], Math.max(start[record], end[record] - 1));
  if (size) return { count: bins.count, firstOf: firstBin, lastOf: lastBin };

  // For each bin, the records that start before it, and those of them that reach into it.
  const before = new Uint32Array(bins.count + 1);
  const crossing = new Int32Array(bins.count + 1);
  for (let record = 0; record < reference.length; record++) {
    if (reference[record] < 0 || split[record] === DROPPED) continue;
    const next = firstBin(record) + 1;
    before[next]++;
    crossing[next]++;
    crossing[lastBin(record) + 1]--;
  }
  for (let bin = 1; bin <= bins.count; bin++) {
    before[bin] += before[bin - 1];
    crossing[bin] += crossing[bin - 1];
  }

  const records = before[bins.count];
  const fewest = Math.ceil(FEWEST_IN_A_SPLIT / Math.min(...shares.filter((share) => share > 0)));
  let borders: number[] = [];
  for (let blocks = Math.max(fewest, MOST_BLOCKS); ; blocks = Math.max(fewest, Math.floor(blocks / 1.5))) {
    borders = chooseBorders(bins.first, before, crossing, records / blocks);
    const lost = borders.reduce((sum, bin) => sum + crossing[bin], 0);
    if (blocks === fewest || (lost <= ON_BORDERS * records && borders.length >= blocks / 2)) break;
  }
  const blockOf = new Int32Array(bins.count);
  borders.forEach((bin, block) => blockOf.fill(block, bin, borders[block + 1]));
  return {
    count: borders.length,
    firstOf: (record) => blockOf[firstBin(record)],
    lastOf: (record) => blockOf[lastBin(record)],
  };
}

/** The first bin of each block. A block has from half to one and a half times `size` records, if it can be cut at all. */
function chooseBorders(references: Float64Array, before: Uint32Array, crossing: Int32Array, size: number): number[] {
  const borders = [];
  for (let reference = 0; reference + 1 < references.length; reference++) {
    const end = references[reference + 1];
    for (let first = references[reference]; first < end;) {
      borders.push(first);
      let best = end;
      let lowest = Infinity;
      for (let bin = first + 1; bin < end && before[end] - before[bin] >= size / 2; bin++) {
        const held = before[bin] - before[first];
        if (held > 1.5 * size && best < end) break;
        // A border that loses more than a block holds is no use.
        if (held < size / 2 || crossing[bin] > Math.min(size, held - 1)) continue;
        // Among equally thin places, the one that makes the most even blocks.
        const cost = crossing[bin] + Math.abs(held - size) / size;
        if (cost >= lowest) continue;
        best = bin;
        lowest = cost;
      }
      first = best;
    }
  }
  return borders;
}
