import { formatCount } from '../../../app/runtime/wording.ts';
import type { Palette } from '../colours.ts';
import { type Range, spanOf, ticksOf } from './range.ts';

/** A canvas that shows `range` across its `width`. */
export interface Surface {
  context: CanvasRenderingContext2D;
  width: number;
  range: Range;
  palette: Palette;
}

export interface Band {
  top: number;
  height: number;
}

export function xOf({ range, width }: Surface, position: number): number {
  return ((position - range.start) * width) / spanOf(range);
}

/** Whole pixels, so that neighbours leave no seam, and at least one of them. */
export function fillSpan(surface: Surface, start: number, end: number, { top, height }: Band, gap = 0): void {
  const left = Math.max(-2, Math.round(xOf(surface, start)));
  const right = Math.min(surface.width + 2, Math.round(xOf(surface, end)));
  if (right >= 0) surface.context.fillRect(left, top, Math.max(1, right - left - gap), height);
}

export function drawRuler(surface: Surface, { top, height }: Band): void {
  const { context, palette, range, width } = surface;
  context.font = '10px system-ui, sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'top';
  context.fillStyle = palette.dimmed;
  for (const tick of ticksOf(range, width / (range.end > 1e6 ? 100 : 60))) {
    const x = Math.round(xOf(surface, tick - 0.5));
    const label = formatCount(tick);
    const half = context.measureText(label).width / 2;
    context.fillRect(x, top + height - 4, 1, 4);
    if (x > half && x < width - half) context.fillText(label, x, top);
  }
}

export function drawFrame(surface: Surface, { start, end }: Range, { top, height }: Band, colour: string): void {
  const { context, width } = surface;
  const left = Math.max(-4, Math.min(width + 4, xOf(surface, start)));
  const right = Math.max(-4, Math.min(width + 4, xOf(surface, end)));
  context.strokeStyle = colour;
  context.lineWidth = 2;
  context.strokeRect(left + 1, top + 1, Math.max(1, right - left - 2), height - 2);
}
