// One quick pass over a BAI (SAM spec 5.2) or a CSI, for what it says of every contig. @gmod/bam makes an object of
// each chunk to give the counts, and its `indexCov` has nothing for a CSI and is wrongly scaled after the first contig.
import { gunzipSync } from 'node:zlib';
import { MAX_INDEX_BYTES } from '../sam/readIndex.ts';

/** A virtual offset: where a block starts in the file, and a place in its content. */
export interface Offset {
  blockPosition: number;
  dataPosition: number;
}

/** The reads from `minv` to before `maxv`. */
export interface Chunk {
  minv: Offset;
  maxv: Offset;
}

/** The stretch of a contig that a bin stands for, and the sums of the two halves of its chunks' sizes. */
export interface Bin {
  start: number;
  end: number;
  blockBytes: number;
  dataBytes: number;
}

/** The first read that covers a position or lies beyond it. Writers leave the offset 0 where they know of none. */
export interface Lowest {
  position: number;
  offset: Offset;
}

/** A contig that has reads. */
export interface Outline extends Chunk {
  contig: number;
  /** The bin that holds the counts is optional. */
  mapped?: number;
}

/** With more levels, bins could not be numbered in 32 bits. */
const MAX_DEPTH = 9;

export const before = (a: Offset, b: Offset): boolean =>
  (a.blockPosition - b.blockPosition || a.dataPosition - b.dataPosition) < 0;

/** Bins are numbered level by level, each level with eight times as many as the last. */
function emptyBin(bin: number, minShift: number, depth: number): Bin {
  let [first, width] = [0, 2 ** (minShift + 3 * depth)];
  for (; bin > 8 * first; first = 8 * first + 1) width /= 8;
  return { start: (bin - first) * width, end: (bin - first + 1) * width, blockBytes: 0, dataBytes: 0 };
}

/** The number of contigs that the index is for, and those of them that have reads. `visit` is given more of each. */
export function readOutlines(
  stored: Buffer,
  isCsi: boolean,
  visit?: (outline: Outline, bins: Bin[], lowest: Lowest[]) => void,
): { contigCount: number; outlines: Outline[] } {
  const bytes = isCsi ? gunzipSync(stored, { maxOutputLength: MAX_INDEX_BYTES }) : stored;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 4;
  const uint32 = (): number => {
    if (at + 4 > bytes.length) throw new Error('it is cut short');
    return view.getUint32((at += 4) - 4, true);
  };
  const skip = (size: number): number => (at += size);
  const offset = (): Offset => {
    const low = uint32();
    return { blockPosition: (low >>> 16) + uint32() * 2 ** 16, dataPosition: low & 0xffff };
  };

  const [minShift, depth] = isCsi ? [uint32(), uint32()] : [14, 5];
  if (minShift > 62 || depth > MAX_DEPTH) throw new Error('its bins are of no known size');
  if (isCsi) skip(uint32());
  const binCount = (8 ** (depth + 1) - 1) / 7;
  const contigCount = uint32();
  const outlines = [];
  for (let contig = 0; contig < contigCount; contig++) {
    const [bins, lowest]: [Bin[], Lowest[]] = [[], []];
    let [first, last, mapped]: [Offset?, Offset?, number?] = [];
    for (let left = uint32(); left > 0; left--) {
      const number = uint32();
      const lowestInBin = isCsi && offset();
      const chunks = uint32();
      if (number >= binCount) {
        if (number !== binCount + 1 || chunks !== 2) throw new Error('it has a bin that no position lies in');
        skip(16);
        mapped = uint32() + uint32() * 2 ** 32;
        skip(8);
        continue;
      }
      const bin = emptyBin(number, minShift, depth);
      for (let chunk = 0; chunk < chunks; chunk++) {
        const [minv, maxv] = [offset(), offset()];
        if (!first || before(minv, first)) first = minv;
        if (!last || before(last, maxv)) last = maxv;
        bin.blockBytes += maxv.blockPosition - minv.blockPosition;
        bin.dataBytes += maxv.dataPosition - minv.dataPosition;
      }
      if (visit) bins.push(bin);
      if (visit && lowestInBin) lowest.push({ position: bin.start, offset: lowestInBin });
    }
    const windows = isCsi ? 0 : uint32();
    if (!visit) skip(8 * windows);
    else for (let i = 0; i < windows; i++) lowest.push({ position: i * 2 ** minShift, offset: offset() });
    if (!first || !last) continue;
    outlines.push({ contig, minv: first, maxv: last, mapped });
    visit?.(outlines[outlines.length - 1], bins, lowest);
  }
  if (at > bytes.length) throw new Error('it is cut short');
  return { contigCount, outlines };
}
