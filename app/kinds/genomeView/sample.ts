import type { Region } from '../../formats/sam/region.ts';

/** About how many reads are drawn over one position of a file, and in all. */
const MOST_DEPTH = 300;
const MOST_READS = 40_000;

const BIN = 32;

/** A read that overlaps the region. */
export interface Sighting {
  record: number;
  start: number;
  end: number;
  /** A number that it shares with its mate, or NaN. */
  template: number;
  /** From 0 to 1, by the hash of its name. */
  lot: number;
}

interface FileSample {
  /** Whether each read is drawn. */
  drawn: boolean[];
  /** As in Pileup. */
  thinned: number[];
}

export interface Sample extends FileSample {
  reads: Sighting[];
  /** For each, the number of its file. */
  file: number[];
}

/** The highest depth, up to MOST_DEPTH, to which the pile can be thinned and stay within `most` reads. */
function depthLimit(depths: number[], most: number): number {
  let limit = MOST_DEPTH;
  while (limit > 1 && depths.reduce((sum, depth) => sum + Math.min(1, limit / depth), 0) > most) limit *= 0.8;
  return limit;
}

/**
 * Thins the reads only where they are too deep. A read is kept by the hash of its name, so the choice is blind to its
 * bases and its split, mates mostly stay together, and moving the view does not draw other reads.
 */
function sampleFile(reads: Sighting[], region: Region, most: number): FileSample {
  const binOf = (position: number): number =>
    Math.floor((Math.min(Math.max(position, region.start), region.end - 1) - region.start) / BIN);
  const depth = new Int32Array(binOf(region.end) + 2);
  for (const { start, end } of reads) {
    depth[binOf(start)]++;
    depth[binOf(end - 1) + 1]--;
  }
  for (let bin = 1; bin < depth.length; bin++) depth[bin] += depth[bin - 1];

  const depths = reads.map(({ start, end }) => {
    const [first, last] = [binOf(start), binOf(end - 1)];
    return Math.max(depth[first], depth[(first + last) >> 1], depth[last]);
  });
  const limit = depthLimit(depths, most);
  const drawn = depths.map((found, i) => reads[i].lot * found < limit);

  const thinned: number[] = [];
  depth.forEach((found, bin) => {
    if (found <= limit) return;
    const start = region.start + bin * BIN;
    if (thinned.at(-1) === start) thinned[thinned.length - 1] = start + BIN;
    else thinned.push(start, start + BIN);
  });
  return { drawn, thinned };
}

/** Each file is thinned by itself, so that a deep one leaves a shallow one its reads. */
export function sampleReads(byFile: Sighting[][], region: Region): Sample {
  const samples = byFile.map((reads) => sampleFile(reads, region, MOST_READS / byFile.length));
  return {
    reads: byFile.flat(),
    drawn: samples.flatMap(({ drawn }) => drawn),
    thinned: samples.flatMap(({ thinned }) => thinned),
    file: byFile.flatMap((reads, file) => reads.map(() => file)),
  };
}
