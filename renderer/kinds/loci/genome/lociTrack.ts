import type { Assignment } from '../../../../app/dataset/assignment.ts';
import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Place } from '../../../../app/kinds/loci/explore/places.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { splitColours, splitNameOf } from '../../../widgets/colours.ts';
import { formatRange, type Range } from '../../../widgets/track/range.ts';
import { drawFrame, fillSpan, type Surface } from '../../../widgets/track/surface.ts';
import { tint } from '../../genomeView/colours.ts';
import { depthTrack } from '../../genomeView/tracks/depthTrack.ts';
import { drawBaseline } from '../../genomeView/tracks/drawDepth.ts';
import { CLICK_SLACK, type Pointer, type Track } from '../../genomeView/tracks/track.ts';
import { rowsOf } from './rows.ts';

const ROW = 9;
const ROWS = 3;
const HEIGHT = ROWS * ROW + 3;
const FADED = 0.25;

interface LociLook {
  split?: Assignment;
  focused?: number;
  isFaded(record: number): boolean;
  onPick(record: number): void;
}

function reachOf({ start, end, window }: Place): Range {
  return { start: Math.min(start, window.start), end: Math.max(end, window.end) };
}

export function describePlace({ minus, centre, window, ...own }: Place): string {
  return `${formatRange(own)}${minus ? ' (−)' : ''} · centre ${formatCount(centre + 1)} · stored ${formatRange(window)}`;
}

/** Each locus as a line along its own ends, in a pale box that is its window, with a tick at its centre. */
export function lociTrack(places: Place[], { split, focused, isFaded, onPick }: LociLook): Track {
  const rows = rowsOf(places.map(reachOf), ROWS);
  const placeAt = ({ position, y, perPixel }: Pointer): Place | undefined =>
    places
      .filter((place, i) => {
        const { start, end } = reachOf(place);
        return (
          rows[i] === Math.floor((y - 1) / ROW) &&
          start - CLICK_SLACK * perPixel <= position &&
          position < end + CLICK_SLACK * perPixel
        );
      })
      .sort((a, b) => Math.abs(a.centre - position) - Math.abs(b.centre - position))
      .at(0);
  return {
    label: 'Loci and their windows, coloured by split',
    height: HEIGHT,
    draw(surface) {
      const { context, palette } = surface;
      const colours = splitColours(palette, split?.names);
      drawBaseline(surface, HEIGHT - 1);
      places.forEach(({ record, start, end, centre, window }, i) => {
        const band = { top: 2 + rows[i] * ROW, height: ROW - 2 };
        const colour = colours[split?.split[record] ?? 0];
        context.globalAlpha = isFaded(record) ? FADED : 1;
        context.fillStyle = tint(palette, colour, 0.35);
        fillSpan(surface, window.start, window.end, band, 1);
        context.fillStyle = colour;
        fillSpan(surface, start, end, { top: band.top + 2, height: 3 }, 1);
        fillSpan(surface, centre, centre + 1, band);
      });
      context.globalAlpha = 1;
      const chosen = places.findIndex(({ record }) => record === focused);
      if (chosen >= 0)
        drawFrame(surface, places[chosen].window, { top: rows[chosen] * ROW, height: ROW + 2 }, palette.text);
    },
    describe(pointer) {
      const place = placeAt(pointer);
      return place && [splitNameOf(split, place.record), describePlace(place)].filter(Boolean).join(' · ');
    },
    pick(pointer) {
      const place = placeAt(pointer);
      if (place) onPick(place.record);
    },
  };
}

/** In place of loci that are too many to draw. */
export function densityTrack(density: Depth | undefined): Track {
  const caption = (): string => 'Windows over each base: zoom in to see the loci';
  return depthTrack(density, { label: 'Density of loci, stacked by split', height: HEIGHT, caption });
}

/** Marks the stored window of a locus, and its centre. */
export function drawWindow(surface: Surface, { window, centre }: Place, height: number): void {
  const { context, palette } = surface;
  context.fillStyle = `${palette.selection}12`;
  fillSpan(surface, window.start, window.end, { top: 0, height });
  context.fillStyle = `${palette.selection}40`;
  fillSpan(surface, centre, centre + 1, { top: 0, height });
}
