import type { Region } from '../../../../app/kinds/sequences/explore/region.ts';
import type { Hits } from '../../../../app/kinds/sequences/explore/search.ts';
import { firstFrom, spanOf } from '../../../widgets/track/range.ts';
import { type Band, fillSpan, type Surface, xOf } from '../../../widgets/track/surface.ts';

const LEGIBLE_WIDTH = 7;
const LANE = 6;

function drawLetters(surface: Surface, start: number, letters: Uint8Array, colours: string[], band: Band): void {
  const { context, range, width, palette } = surface;
  const each = width / spanOf(range);
  const last = Math.min(letters.length, Math.ceil(range.end) - start);
  context.font = `${Math.min(14, Math.floor(1.35 * each))}px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (let i = Math.max(0, Math.floor(range.start) - start); i < last; i++) {
    context.fillStyle = colours[letters[i]];
    fillSpan(surface, start + i, start + i + 1, band);
    if (each < LEGIBLE_WIDTH || band.height < 16) continue;
    context.fillStyle = palette.text;
    context.fillText(String.fromCharCode(letters[i]), xOf(surface, start + i + 0.5), band.top + band.height / 2 + 1);
  }
}

/** Letters, or else a bar for each bin: its GC share from below, and its share of N from above. */
export function drawRegion(surface: Surface, { start, end, content }: Region, colours: string[], band: Band): void {
  if ('letters' in content) return drawLetters(surface, start, content.letters, colours, band);
  const { context, palette } = surface;
  const size = (end - start) / content.gc.length;
  context.fillStyle = colours['N'.charCodeAt(0)];
  context.globalAlpha = 0.4;
  fillSpan(surface, start, end, band);
  context.globalAlpha = 1;
  content.gc.forEach((gc, bin) => {
    const [from, to] = [start + bin * size, start + (bin + 1) * size];
    const unknown = band.height * content.ambiguous[bin];
    const strong = (band.height - unknown) * gc;
    context.fillStyle = colours['C'.charCodeAt(0)];
    if (strong > 0) fillSpan(surface, from, to, { top: band.top + band.height - strong, height: strong });
    context.fillStyle = palette.unassigned;
    if (unknown > 0) fillSpan(surface, from, to, { top: band.top, height: unknown });
  });
}

/** Matches on the other strand take the lower half of the band. Each pixel of a half is drawn once. */
export function drawHits(surface: Surface, hits: Hits, { top, height }: Band): void {
  const { context, range, palette, width } = surface;
  const perPixel = spanOf(range) / width;
  const drawnTo = [-Infinity, -Infinity];
  context.fillStyle = palette.selection;
  for (let i = firstFrom(hits.starts, range.start - hits.length); hits.starts[i] < range.end; i++) {
    const start = hits.starts[i];
    const strand = hits.reversed[i];
    if (start < drawnTo[strand]) continue;
    drawnTo[strand] = start + perPixel;
    fillSpan(surface, start, start + hits.length, { top: top + (strand * height) / 2, height: height / 2 - 1 });
  }
}

/** Overlapping windows take turns in the band's lanes. */
export function drawWindows(
  surface: Surface,
  { rows, start, lengths }: NonNullable<Region['windows']>,
  colourOf: (row: number) => string,
  { top, height }: Band,
): void {
  const ends: number[] = [];
  const lanes = Array.from(rows, (_, i) => {
    const free = ends.findIndex((end) => end <= start[i]);
    const lane = free >= 0 ? free : ends.length < height / LANE ? ends.length : i % ends.length;
    ends[lane] = start[i] + lengths[i];
    return lane;
  });
  const each = Math.floor(height / ends.length);
  rows.forEach((row, i) => {
    const isWide = (lengths[i] * surface.width) / spanOf(surface.range) > 4;
    surface.context.fillStyle = colourOf(row);
    fillSpan(
      surface,
      start[i],
      start[i] + lengths[i],
      { top: top + lanes[i] * each, height: each - 1 },
      Number(isWide),
    );
  });
}
