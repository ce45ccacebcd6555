// Where the loci's windows lie, and the blocks that they lie in.
import type { CategoryColumn } from '../../../dataset/column.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import { shared } from '../../../runtime/task.ts';
import { blockColumn, DEFAULT_BLOCK_SIZE, roundUp } from '../../../steps/split/spans/column.ts';
import type { Genome } from '../source/genome.ts';
import type { Loci } from '../source/loci.ts';
import { extentOf, type Shape, windowStart } from '../source/windows.ts';

interface Placed {
  genome: Genome;
  loci: Loci;
  shape: Shape;
  dropped: ReadonlyMap<number, string>;
}

/** All that is stored for each locus. One that is dropped lies nowhere. */
export function storedSpans({ genome, loci, shape, dropped }: Placed): Spans {
  const extent = extentOf(shape);
  const reference = loci.contig.map((contig, row) => (dropped.has(row) ? -1 : contig));
  const start = loci.centre.map((centre, row) => (reference[row] < 0 ? 0 : windowStart(centre, extent)));
  const end = start.map((first) => first + extent);
  return { references: genome.contigs, reference: shared(reference), start: shared(start), end: shared(end) };
}

/** Small enough for some fifty blocks to share out, and large enough that few windows straddle a border. */
export function usualBlockSize({ references, reference, start, end }: Spans): number {
  const low = new Float64Array(references.length).fill(Infinity);
  const high = new Float64Array(references.length);
  reference.forEach((contig, row) => {
    if (contig >= 0)
      [low[contig], high[contig]] = [Math.min(low[contig], start[row]), Math.max(high[contig], end[row])];
  });
  const covered = high.reduce((sum, last, contig) => sum + Math.max(0, last - low[contig]), 0);
  return roundUp(Math.max(Math.min(DEFAULT_BLOCK_SIZE, covered / 100), 10 * (end[0] - start[0] || 1)));
}

/** The block in which each window starts. */
export function blocksOfLoci(dataset: Placed, size?: number): CategoryColumn {
  const spans = storedSpans(dataset);
  return blockColumn(spans.reference, spans.start, spans.references, size ?? usualBlockSize(spans));
}
