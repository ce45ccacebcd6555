import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Range } from '../../../widgets/track/range.ts';

/** For each layer, its mean depth in each of `count` equal columns across a range. */
export function columnsOf({ start, binSize, layers }: Depth, range: Range, count: number): Float32Array[] {
  const step = (range.end - range.start) / count / binSize;
  const origin = (range.start - start) / binSize;
  return layers.map((bins) =>
    new Float32Array(count).map((_, column) => {
      const from = origin + column * step;
      if (step <= 1) return bins[Math.floor(from + step / 2)] ?? 0;
      let sum = 0;
      for (let bin = Math.max(0, Math.floor(from)); bin < Math.min(bins.length, from + step); bin++) {
        sum += bins[bin] * (Math.min(bin + 1, from + step) - Math.max(bin, from));
      }
      return sum / step;
    }),
  );
}

export function totalsOf(layers: Float32Array[]): Float32Array {
  return layers[0].map((_, column) => layers.reduce((sum, layer) => sum + layer[column], 0));
}

/** The depth of each layer at a position: its mean over the bin there. */
export function depthsAt({ start, binSize, layers }: Depth, position: number): number[] {
  return layers.map((bins) => bins[Math.floor((position - start) / binSize)] ?? 0);
}

/** A depth in one layer for each split, by their shares of the same bins. Where no split lies, it counts as dropped. */
export function dividedBy(depth: Depth, shares: Depth | undefined): Depth {
  const [bins] = depth.layers;
  const place = ({ contig, start, binSize, layers }: Depth): string =>
    [contig, start, binSize, layers[0].length].join();
  if (!shares || place(shares) !== place(depth)) return depth;
  const totals = totalsOf(shares.layers);
  const layers = shares.layers.map((layer, i) =>
    bins.map(
      (value, bin) => value * (totals[bin] > 0 ? layer[bin] / totals[bin] : Number(i === shares.layers.length - 1)),
    ),
  );
  return { ...depth, names: shares.names, layers };
}

/** A round number at or above a depth, so that the scale does not jump with every move. */
export function scaleFor(depth: number): number {
  if (depth <= 0) return 1;
  const power = 10 ** Math.floor(Math.log10(depth));
  return Number((power * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * power >= depth) ?? 10)).toPrecision(2));
}

/** Twice the median depth where there are reads, since mitochondria and repeats would flatten all the rest. */
export function typicalScale(depths: Depth[]): number {
  const covered = Float32Array.from(depths.flatMap(({ layers }) => [...totalsOf(layers)].filter(Boolean))).sort();
  return 2 * (covered.at(covered.length >> 1) ?? 1);
}

export function formatDepth(depth: number): string {
  return depth.toLocaleString('en-US', depth < 1 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 1 });
}
