import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import type { LociOutline } from '../../../../app/kinds/loci/explore/places.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { tint } from '../../genomeView/colours.ts';
import { columnsOf, depthsAt } from '../../genomeView/tracks/depth.ts';
import { depthTrack } from '../../genomeView/tracks/depthTrack.ts';
import { drawBaseline, drawLabel, drawSignal } from '../../genomeView/tracks/drawDepth.ts';
import type { Track } from '../../genomeView/tracks/track.ts';

/** `depth` is null where the view is too wide to read the track. `pileup` has the reads of this track alone. */
export function coverageTrack(
  { name, hasReads }: LociOutline['tracks'][number],
  depth: Depth | null | undefined,
  { height, pileup }: { height: number; pileup?: Pileup },
): Track {
  const label = `Coverage of ${name}`;
  if (depth && hasReads) return depthTrack(depth, { label, height, caption: (scale) => `${name}, ${scale}×`, pileup });
  return {
    label,
    height,
    draw(surface) {
      const { palette, range, width } = surface;
      drawBaseline(surface, height - 1);
      if (!depth) return drawLabel(surface, depth === null ? `${name}: zoom in to see its coverage` : name, 0, 0);
      const [columns] = columnsOf(depth, range, Math.ceil(width));
      const scale = drawSignal(
        surface,
        columns,
        { top: 2, height: height - 3 },
        tint(palette, palette.unassigned, 0.6),
      );
      drawLabel(surface, `${name}, ${scale}`, 0, 0);
    },
    describe({ position }) {
      if (!depth) return undefined;
      const [value] = depthsAt(depth, Math.floor(position));
      return `${formatCount(Math.floor(position) + 1)}: ${depth.binSize > 1 ? 'a mean of ' : ''}${Number(value.toPrecision(4))} in ${name}`;
    },
  };
}
