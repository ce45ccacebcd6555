import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import { spanOf } from '../../../widgets/track/range.ts';
import { describePosition } from '../reads/summary.ts';
import { formatDepth } from './depth.ts';
import { drawBaseline, drawDepth, drawLabel, drawVariants } from './drawDepth.ts';
import { INFERRED } from './referenceTrack.ts';
import type { Track } from './track.ts';

/** In a wider view, chance disagreements at low depth would paint over the splits. */
const WIDEST_WITH_VARIANTS = 30_000;

interface DepthLook {
  label: string;
  height: number;
  /** What is written in its corner, given the depth that fills it. */
  caption(scale: string): string;
  /** Of the same reads as the depth. Their variants are coloured. */
  pileup?: Pileup;
}

export function depthTrack(depth: Depth | undefined, { label, height, caption, pileup }: DepthLook): Track {
  const band = { top: 2, height: height - 3 };
  return {
    label,
    height,
    draw(surface) {
      drawBaseline(surface, height - 1);
      if (!depth) return;
      const scale = drawDepth(surface, depth, band, 0.6);
      if (pileup && spanOf(surface.range) <= WIDEST_WITH_VARIANTS) drawVariants(surface, pileup, band, scale);
      drawLabel(surface, caption(formatDepth(scale)), 0, 0);
      // Here, since in the reference's own track it would hide letters.
      if (pileup && !pileup.fromReference && spanOf(surface.range) <= surface.width)
        drawLabel(surface, INFERRED, 0, height - 13);
    },
    describe: ({ position }) => depth && describePosition(Math.floor(position), depth, pileup),
  };
}
