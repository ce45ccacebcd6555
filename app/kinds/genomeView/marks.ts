import {
  consumesRead,
  consumesReference,
  DELETION,
  INSERTION,
  isAligned,
  SKIP,
  SOFT_CLIP,
} from '../../formats/sam/cigar.ts';
import type { Region } from '../../formats/sam/region.ts';
import { MARK, type Marks } from './pileup.ts';

/** What is kept of a drawn read until the reference under it is known. */
export interface DrawnRead {
  start: number;
  cigar: number[];
  bases: Uint8Array;
  qualities: Uint8Array;
}

const SAME = '='.charCodeAt(0);

/** In wider regions a base is far less than a pixel, and noisy long reads would have millions of marks. */
const WIDEST_WITH_MISMATCHES = 2 ** 17;
const WIDEST_WITH_CLIPPED_BASES = 2 ** 13;
const SMALLEST_INDEL_SHARE = 2 ** -14;

export function marksOf(reads: DrawnRead[], region: Region, reference: Uint8Array): Marks {
  const width = region.end - region.start;
  const smallestIndel = width * SMALLEST_INDEL_SHARE;
  const first = new Uint32Array(reads.length + 1);
  const [types, positions, values]: number[][] = [[], [], []];
  const mark = (type: number, position: number, value: number): void => {
    types.push(type);
    positions.push(position);
    values.push(value);
  };

  /** Marks the bases from `at` on that lie in the region: all of a clip's, and otherwise those that differ. */
  function markBases(
    { bases, qualities }: DrawnRead,
    at: number,
    length: number,
    position: number,
    type: number,
  ): void {
    const end = Math.min(length, region.end - position, bases.length - at);
    for (let i = Math.max(0, region.start - position); i < end; i++) {
      const base = bases[at + i];
      const expected = reference[position + i - region.start];
      const differs = base !== expected && base !== SAME && expected !== 0;
      if (differs || type === MARK.clippedBase) mark(type, position + i, base + 256 * qualities[at + i]);
    }
  }

  reads.forEach((read, index) => {
    let position = read.start;
    let at = 0;
    for (const operation of read.cigar) {
      const length = operation >>> 4;
      const code = operation & 15;
      const shown = position <= region.end && position + length >= region.start && length >= smallestIndel;
      if (isAligned(operation) && width <= WIDEST_WITH_MISMATCHES) markBases(read, at, length, position, MARK.mismatch);
      if (code === INSERTION && shown) mark(MARK.insertion, position, length);
      if (code === DELETION && shown) mark(MARK.deletion, position, length);
      if (code === SKIP && shown) mark(MARK.splice, position, length);
      if (code === SOFT_CLIP) {
        const from = at === 0 ? position - length : position;
        mark(MARK.clip, from, length);
        if (width <= WIDEST_WITH_CLIPPED_BASES) markBases(read, at, length, from, MARK.clippedBase);
      }
      if (consumesRead(operation)) at += length;
      if (consumesReference(operation)) position += length;
    }
    first[index + 1] = types.length;
  });
  return {
    first,
    type: Uint8Array.from(types),
    position: Float64Array.from(positions),
    value: Uint32Array.from(values),
  };
}
