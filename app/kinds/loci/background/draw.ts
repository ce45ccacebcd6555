// Chooses, on one contig, windows that have the GC content of its peaks and touch none of them.
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import type { Region } from '../../../formats/sam/region.ts';
import type { Job } from '../../../runtime/job.ts';
import { type Random, seededRandom, shuffle } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import { compositionOf } from '../source/bases.ts';
import { countUpTo, type Mask, touches } from '../source/mask.ts';
import { extentOf, type Shape, windowStart } from '../source/windows.ts';

/** GC content is matched in steps of two points. */
const BINS = 51;
/** A window is drawn at random within this many bases of its peak, so that the two mostly share a block. */
const NEAR = 250_000;

export interface Draw {
  reference: SequenceFile;
  region: Region;
  shape: Shape;
  /** The centres of the peaks. */
  peaks: Uint32Array;
  avoid: Mask;
  ratio: number;
  seed: number;
}

export interface Drawn {
  /** An index into `peaks`. */
  peak: number;
  centre: number;
  gc: number;
  peakGc: number;
}

type Measure = (centre: number) => { gc: number; ambiguous: number };

const binOf = (gc: number): number => Math.round(gc * (BINS - 1));

/** For each GC content the ascending centres of the free windows. They lie on a grid, so that no two overlap. */
function freeWindows({ region, shape, avoid }: Draw, measure: Measure, job: Job): number[][] {
  const extent = extentOf(shape);
  const bins = Array.from({ length: BINS }, (): number[] => []);
  for (let start = region.start; start + extent <= region.end; start += extent) {
    job.check();
    if (touches(avoid, region.contig, start, start + extent)) continue;
    const centre = start + Math.floor(extent / 2);
    const { gc, ambiguous } = measure(centre);
    if (ambiguous === 0) bins[binOf(gc)].push(centre);
  }
  return bins;
}

/** The bin nearest to a GC content that still has a window. */
function nearestBin(bins: number[][], gc: number): number[] | undefined {
  const distance = (bin: number): number => (bins[bin].length > 0 ? Math.abs(bin - gc * (BINS - 1)) : Infinity);
  const best = bins.reduce((so, _, bin) => (distance(bin) < distance(so) ? bin : so), 0);
  return bins[best].length > 0 ? bins[best] : undefined;
}

/** Removes one of the centres near a position or, if there is none, the nearest. */
function takeNear(centres: number[], position: number, random: Random): number {
  const [first, last] = [position - NEAR, position + NEAR].map((edge) => countUpTo(centres, edge));
  const isBefore = first === centres.length || position - centres[first - 1] < centres[first] - position;
  const index = last > first ? first + Math.floor(random() * (last - first)) : first - Number(isBefore);
  return centres.splice(index, 1)[0];
}

export const drawBackground = defineTask('loci.background', (draw: Draw, job): Drawn[] => {
  const { region, shape, peaks, ratio } = draw;
  const reader = new ResidueReader(draw.reference);
  const measure: Measure = (centre) => {
    const start = windowStart(centre, shape.length);
    return compositionOf(reader.read(region.contig, start, start + shape.length));
  };
  const bins = freeWindows(draw, measure, job);
  const contents = Array.from(peaks, (centre) => measure(centre).gc);
  const random = seededRandom(draw.seed, region.contig);
  const order = shuffle(
    [...peaks.keys()].filter((peak) => !Number.isNaN(contents[peak])),
    random,
  );
  const drawn: Drawn[] = [];
  // Every peak gets one before any gets a second.
  for (let turn = 0; turn < Math.round(ratio * order.length); turn++) {
    job.check();
    const peak = order[turn % order.length];
    const centres = nearestBin(bins, contents[peak]);
    if (!centres) break;
    const centre = takeNear(centres, peaks[peak], random);
    drawn.push({ peak, centre, gc: measure(centre).gc, peakGc: contents[peak] });
  }
  return drawn.sort((a, b) => a.centre - b.centre);
});
