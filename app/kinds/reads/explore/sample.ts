import type { Region } from '../../../formats/sam/region.ts';
import type { Job } from '../../../runtime/job.ts';
import { mix } from '../../../runtime/random.ts';
import type { Excerpt } from '../source/excerpt.ts';
import { readField } from '../source/fields.ts';
import { visitOverlapping } from './overlapping.ts';

/** About how many reads are drawn over one position of a file, and in all. */
const MOST_DEPTH = 300;
const MOST_READS = 40_000;

const BIN = 32;

interface FileSample {
  /** The records that overlap the region, ascending. */
  rows: number[];
  /** Whether each is drawn. */
  drawn: boolean[];
  /** For each, a number that it shares with its mate. */
  template: number[];
  /** As in Pileup. */
  thinned: number[];
}

export interface Sample extends FileSample {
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
function sampleFile(excerpt: Excerpt, region: Region, most: number, job: Job): FileSample {
  const binOf = (position: number): number =>
    Math.floor((Math.min(Math.max(position, region.start), region.end - 1) - region.start) / BIN);
  const depth = new Int32Array(binOf(region.end) + 2);
  const [rows, template, lots, firstBins, lastBins]: number[][] = [[], [], [], [], []];
  visitOverlapping(excerpt, region, job, (part) => {
    const low = readField(excerpt.store, part, 'templateLow');
    const high = readField(excerpt.store, part, 'templateHigh');
    return (row, start, end) => {
      const named = (low[row] | high[row]) !== 0;
      rows.push(part.first + row);
      template.push(named ? low[row] * 2 ** 20 + (high[row] >>> 12) : NaN);
      lots.push((named ? low[row] >>> 0 : mix(part.first + row)) / 2 ** 32);
      firstBins.push(binOf(start));
      lastBins.push(binOf(end - 1));
      depth[binOf(start)]++;
      depth[binOf(end - 1) + 1]--;
    };
  });
  for (let bin = 1; bin < depth.length; bin++) depth[bin] += depth[bin - 1];

  const depths = firstBins.map((first, i) =>
    Math.max(depth[first], depth[(first + lastBins[i]) >> 1], depth[lastBins[i]]),
  );
  const limit = depthLimit(depths, most);
  const drawn = depths.map((found, i) => lots[i] * found < limit);

  const thinned: number[] = [];
  depth.forEach((found, bin) => {
    if (found <= limit) return;
    const start = region.start + bin * BIN;
    if (thinned.at(-1) === start) thinned[thinned.length - 1] = start + BIN;
    else thinned.push(start, start + BIN);
  });
  return { rows, drawn, template, thinned };
}

/** Each file is thinned by itself, so that a deep one leaves a shallow one its reads. */
export function sampleReads(excerpt: Excerpt, paths: string[], region: Region, job: Job): Sample {
  const samples = paths.map((path) => {
    const parts = excerpt.parts.filter(({ file }) => file.path === path);
    return sampleFile({ ...excerpt, parts }, region, MOST_READS / paths.length, job);
  });
  return {
    rows: samples.flatMap(({ rows }) => rows),
    drawn: samples.flatMap(({ drawn }) => drawn),
    template: samples.flatMap(({ template }) => template),
    thinned: samples.flatMap(({ thinned }) => thinned),
    file: samples.flatMap(({ rows }, file) => rows.map(() => file)),
  };
}
