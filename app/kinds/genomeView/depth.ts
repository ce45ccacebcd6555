import { type Assignment, DROPPED } from '../../dataset/assignment.ts';

/** Mean depth in equal bins, in one layer for each split and a last one for dropped reads. */
export interface Depth {
  contig: number;
  start: number;
  binSize: number;
  /** The splits' names, then `dropped`. Without a split there is one layer, and no name. */
  names: string[];
  layers: Float32Array[];
  /** From the bytes that an index gives to each stretch, and not from reads. */
  estimated?: boolean;
}

/** The size that gives about `bins` bins among all the regions. */
export function binSizeFor(regions: { start: number; end: number }[], bins: number): number {
  return Math.ceil(regions.reduce((sum, { start, end }) => sum + end - start, 0) / bins);
}

/** Adds up stretches of reads. Each costs the same however many bins it covers. */
export class DepthSum {
  private readonly bins: number;
  /** The bases in bins that stretches cover in part. */
  private readonly edges: Float64Array[];
  /** The change in depth from one bin to the next, of the stretches that cover them whole. */
  private readonly steps: Float64Array[];

  constructor(
    private readonly region: { contig: number; start: number; end: number },
    private readonly binSize: number,
    private readonly assignment?: Assignment,
  ) {
    this.bins = Math.ceil((region.end - region.start) / binSize);
    const layers = (): Float64Array[] =>
      Array.from({ length: (assignment?.names.length ?? 0) + 1 }, () => new Float64Array(this.bins + 1));
    this.edges = layers();
    this.steps = layers();
  }

  add(record: number, start: number, end: number, weight = 1): void {
    const { region, binSize, assignment } = this;
    const from = Math.max(start, region.start) - region.start;
    const to = Math.min(end, region.end) - region.start;
    if (to <= from) return;
    const part = assignment ? assignment.split[record] : DROPPED;
    const layer = part === DROPPED ? this.edges.length - 1 : part;
    const first = Math.floor(from / binSize);
    const last = Math.floor(to / binSize);
    this.edges[layer][first] -= weight * (from - first * binSize);
    this.edges[layer][last] += weight * (to - last * binSize);
    this.steps[layer][first] += weight;
    this.steps[layer][last] -= weight;
  }

  finish(): Depth {
    const { region, binSize, assignment } = this;
    const layers = this.steps.map((steps, layer) => {
      let depth = 0;
      return new Float32Array(this.bins).map((_, bin) => {
        depth += steps[bin];
        const width = Math.min(binSize, region.end - region.start - bin * binSize);
        const mean = (depth * binSize + this.edges[layer][bin]) / width;
        // Weights that cancel can leave rounding errors, which would draw as reads where there are none.
        return mean < 1e-9 ? 0 : mean;
      });
    });
    const names = assignment ? [...assignment.names, 'dropped'] : [];
    return { contig: region.contig, start: region.start, binSize, names, layers };
  }
}
