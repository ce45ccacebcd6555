import type { Bases } from '../../../../app/kinds/genomeView/pileup.ts';
import { fillSpan } from '../../../widgets/track/surface.ts';
import { drawBases, drawLabel } from './drawDepth.ts';
import type { Track } from './track.ts';

const BASES = { top: 0, height: 16 };
const THINNED = { top: 16, height: 3 };

export const INFERRED = 'Reference, inferred from the reads';

/** The reference, and a line under it wherever not all the reads are drawn. */
export function referenceTrack(bases: Bases | undefined, thinned: number[] = []): Track {
  return {
    label: 'Reference',
    height: 20,
    draw(surface) {
      if (!bases) return;
      const name = bases.fromReference ? 'Reference' : INFERRED;
      if (!drawBases(surface, bases, BASES)) drawLabel(surface, `${name}: zoom in to see its bases`, 0, 2);
      surface.context.fillStyle = surface.palette.text;
      for (let i = 0; i < thinned.length; i += 2) fillSpan(surface, thinned[i], thinned[i + 1], THINNED);
    },
  };
}
