import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Bases, Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import { splitColour } from '../../../widgets/colours.ts';
import { spanOf } from '../../../widgets/track/range.ts';
import { type Band, fillSpan, type Surface, xOf } from '../../../widgets/track/surface.ts';
import { baseColour, tint } from '../colours.ts';
import { columnsOf, formatDepth, scaleFor, totalsOf } from './depth.ts';

export const MONOSPACE = 'ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace';

/** The pixels that a base needs for its letter to be drawn. */
export const LEGIBLE_WIDTH = 7;

interface Stacking {
  /** The depth that fills the band. Undefined makes every column with reads fill it, which shows shares. */
  scale?: number;
  strength: number;
  left?: number;
}

function drawStack(
  { context, palette }: Surface,
  depth: Depth,
  layers: Float32Array[],
  band: Band,
  stacking: Stacking,
): void {
  const { scale, strength, left = 0 } = stacking;
  const totals = totalsOf(layers);
  const below = new Float32Array(totals.length);
  const heightOf = (sum: number, column: number): number =>
    sum > 0 ? Math.max(1, Math.round(band.height * Math.min(1, sum / (scale ?? totals[column])))) : 0;
  layers.forEach((layer, i) => {
    context.fillStyle = tint(palette, splitColour(palette, depth.names[i]), strength);
    layer.forEach((value, column) => {
      const from = heightOf(below[column], column);
      const to = heightOf((below[column] += value), column);
      if (to > from) context.fillRect(left + column, band.top + band.height - to, 1, to - from);
    });
  });
}

/** Depth stacked by split. It returns the depth that fills the band. */
export function drawDepth(surface: Surface, depth: Depth, band: Band, strength: number): number {
  const layers = columnsOf(depth, surface.range, Math.ceil(surface.width));
  const scale = scaleFor(Math.max(...totalsOf(layers)));
  drawStack(surface, depth, layers, band, { scale, strength });
  return scale;
}

/** Each split's share of the reads along a region, or with `scale` their depth, between two places on the canvas. */
export function drawShares(
  surface: Surface,
  depth: Depth,
  end: number,
  left: number,
  right: number,
  band: Band,
  scale?: number,
): void {
  const layers = columnsOf(depth, { start: depth.start, end }, Math.max(1, right - left));
  drawStack(surface, depth, layers, band, { scale, strength: 1, left });
}

/** Colours the depth at each variant by its bases, with the reference's on top. */
export function drawVariants(surface: Surface, { variants, bases, start }: Pileup, band: Band, scale: number): void {
  const { context, palette, range } = surface;
  for (const { position, counts } of variants) {
    if (position + 1 < range.start || position > range.end) continue;
    const reference = 'ACGT'.indexOf(String.fromCharCode(bases[position - start]));
    let top = band.top + band.height;
    for (const base of [1, 2, 3, 4].map((step) => (reference + step) % 4)) {
      const height = Math.min(top - band.top, (band.height * counts[base]) / scale);
      context.fillStyle = baseColour(palette, 'ACGT'[base]);
      fillSpan(surface, position, position + 1, { top: (top -= height), height });
    }
  }
}

/** Letters, or stripes while each base has a pixel. It returns whether it drew either. */
export function drawBases(surface: Surface, { bases, start }: Bases, band: Band): boolean {
  const { context, palette, range, width } = surface;
  const each = width / spanOf(range);
  if (each < 1) return false;
  context.font = `bold ${Math.min(12, Math.floor(1.4 * each))}px ${MONOSPACE}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (let position = Math.floor(range.start); position < range.end; position++) {
    if (!bases[position - start]) continue;
    const letter = String.fromCharCode(bases[position - start]);
    context.fillStyle = baseColour(palette, letter);
    if (each < LEGIBLE_WIDTH) fillSpan(surface, position, position + 1, { top: band.top + 3, height: band.height - 6 });
    else context.fillText(letter, xOf(surface, position + 0.5), band.top + band.height / 2 + 1);
  }
  return true;
}

/** Small text on a patch of the background, so that it can be read over a track. */
export function drawLabel({ context, palette }: Surface, text: string, left: number, top: number): void {
  context.font = '10px system-ui, sans-serif';
  context.textAlign = 'left';
  context.textBaseline = 'top';
  context.fillStyle = `${palette.background}d0`;
  context.fillRect(left, top, context.measureText(text).width + 6, 12);
  context.fillStyle = palette.dimmed;
  context.fillText(text, left + 3, top + 1);
}

export function drawBaseline({ context, palette, width }: Surface, top: number): void {
  context.fillStyle = palette.line;
  context.fillRect(0, top, width, 1);
}

/** A value for each column of pixels. If any is below zero, zero lies in the middle. It returns the scale, in words. */
export function drawSignal({ context }: Surface, columns: Float32Array, band: Band, colour: string): string {
  const signed = columns.some((value) => value < 0);
  const scale = scaleFor(columns.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0));
  const room = signed ? band.height >> 1 : band.height;
  context.fillStyle = colour;
  columns.forEach((value, x) => {
    if (value)
      context.fillRect(
        x,
        band.top + room,
        1,
        -Math.sign(value) * Math.max(1, Math.round((room * Math.abs(value)) / scale)),
      );
  });
  return `${signed ? '±' : '0 to '}${formatDepth(scale)}`;
}
