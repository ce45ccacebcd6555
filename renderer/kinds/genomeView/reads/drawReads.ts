import { FLAG } from '../../../../app/formats/sam/flags.ts';
import { MARK, type PileReads } from '../../../../app/kinds/genomeView/pileup.ts';
import { spanOf } from '../../../widgets/track/range.ts';
import { type Band, fillSpan, type Surface, xOf } from '../../../widgets/track/surface.ts';
import { baseColour, insertionColour } from '../colours.ts';
import { LEGIBLE_WIDTH, MONOSPACE } from '../tracks/drawDepth.ts';
import type { Layout, LayoutOptions } from './layout.ts';

export interface Scene extends LayoutOptions {
  reads: PileReads;
  layout: Layout;
  rowHeight: number;
  /** The pixels of rows that lie above the canvas, and the canvas's own. */
  scroll: number;
  height: number;
  colourOf(read: number): string;
  /** Filtered out, or outside the selection. */
  isFaded(read: number): boolean;
  /** A record. */
  focused?: number;
}

const FADED = 0.25;
const LETTER_ROW = 10;

/** A bar that points along its strand, where it is large enough for that to show. */
function traceRead(surface: Surface, { reads }: Scene, read: number, { top, height }: Band): void {
  const { context, width } = surface;
  const left = Math.max(-10, Math.round(xOf(surface, reads.start[read])));
  const right = Math.max(left + 1, Math.min(width + 10, Math.round(xOf(surface, reads.end[read]))));
  const [tail, head, way] = reads.flag[read] & FLAG.reverse ? [right, left, -1] : [left, right, 1];
  const point = height >= 6 && right - left >= 12 ? 4 * way : 0;
  // The point takes its room from the read, unless that would cut into a letter.
  const tip = width / spanOf(surface.range) >= 4 ? head + point : head;
  context.beginPath();
  context.moveTo(tail, top);
  context.lineTo(tip - point, top);
  context.lineTo(tip, top + height / 2);
  context.lineTo(tip - point, top + height);
  context.lineTo(tail, top + height);
  context.closePath();
}

function drawText(surface: Surface, text: string, position: number, { top, height }: Band): void {
  surface.context.fillText(text, xOf(surface, position), top + height / 2 + 1);
}

/** The less sure a base, the fainter, as in IGV. */
function drawBase(surface: Surface, position: number, value: number, band: Band, opacity: number): void {
  const { context, palette, range, width } = surface;
  const letter = String.fromCharCode(value & 255);
  context.globalAlpha = opacity * Math.max(0.25, Math.min(1, (value >> 8) / 25));
  context.fillStyle = baseColour(palette, letter);
  fillSpan(surface, position, position + 1, band);
  context.globalAlpha = opacity;
  if (width / spanOf(range) < LEGIBLE_WIDTH || band.height < LETTER_ROW) return;
  context.fillStyle = value >> 8 < 20 ? palette.text : palette.background;
  drawText(surface, letter, position + 0.5, band);
}

function drawGap(surface: Surface, start: number, length: number, band: Band, isSplice: boolean): void {
  const { context, palette, range, width } = surface;
  const pixels = (length * width) / spanOf(range);
  context.fillStyle = palette.background;
  fillSpan(surface, start, start + length, band);
  const thickness = isSplice || band.height < 6 ? 1 : 2;
  context.fillStyle = isSplice ? palette.unassigned : palette.text;
  fillSpan(surface, start, start + length, {
    top: band.top + Math.floor((band.height - thickness) / 2),
    height: thickness,
  });
  const half = 3.5 * String(length).length + 1;
  if (isSplice || band.height < LETTER_ROW || pixels < 2 * half + 12) return;
  context.clearRect(xOf(surface, start + length / 2) - half, band.top, 2 * half, band.height);
  drawText(surface, String(length), start + length / 2, band);
}

/** Hollow, so that it is not taken for a read of another colour. */
function drawClip(surface: Surface, start: number, length: number, { top, height }: Band, colour: string): void {
  const [left, right] = [start, start + length].map((at) =>
    Math.max(-2, Math.min(surface.width + 2, Math.round(xOf(surface, at)))),
  );
  surface.context.strokeStyle = colour;
  surface.context.strokeRect(left + 0.5, top + 0.5, Math.max(0, right - left - 1), height - 1);
}

function drawInsertion(surface: Surface, position: number, length: number, band: Band): void {
  const { context, palette, range, width } = surface;
  const x = Math.round(xOf(surface, position));
  const pixels = (length * width) / spanOf(range);
  const numbered = length > 1 && band.height >= LETTER_ROW && pixels >= LEGIBLE_WIDTH;
  const half = numbered ? 3.5 * String(length).length + 1 : 1;
  context.fillStyle = insertionColour(palette);
  context.fillRect(x - half, band.top, 2 * half, band.height);
  if (band.height < 6 || pixels < 0.3) return;
  for (const y of [band.top, band.top + band.height - 1]) context.fillRect(x - half - 2, y, 2 * half + 4, 1);
  context.fillStyle = palette.background;
  if (numbered) drawText(surface, String(length), position, band);
}

function drawMarks(surface: Surface, scene: Scene, read: number, band: Band, opacity: number): void {
  const { context, range, width } = surface;
  const { first, type, position, value } = scene.reads.marks;
  const perPixel = spanOf(range) / width;
  // Bases that share pixels are drawn once and faintly, or the errors of long reads would hide the reads.
  const baseOpacity = opacity * Math.max(0.2, Math.min(1, 4 / perPixel));
  let drawnTo = -Infinity;
  for (let mark = first[read]; mark < first[read + 1]; mark++) {
    const at = position[mark];
    const isBase = type[mark] === MARK.mismatch || type[mark] === MARK.clippedBase;
    if (at > range.end || at + (isBase ? 1 : value[mark]) < range.start) continue;
    if (!scene.clips && (type[mark] === MARK.clip || type[mark] === MARK.clippedBase)) continue;
    context.globalAlpha = opacity;
    if (isBase) {
      if (at < drawnTo || (type[mark] === MARK.clippedBase && perPixel > 1)) continue;
      drawnTo = at + perPixel;
      drawBase(surface, at, value[mark], band, type[mark] === MARK.mismatch ? baseOpacity : 0.6 * opacity);
    } else if (type[mark] === MARK.clip) {
      drawClip(surface, at, value[mark], band, scene.colourOf(read));
    } else if (type[mark] !== MARK.insertion && 4 * value[mark] >= perPixel) {
      drawGap(surface, at, value[mark], band, type[mark] === MARK.splice);
    }
  }
  // Last, since they overlap their neighbours.
  context.globalAlpha = opacity;
  for (let mark = first[read]; mark < first[read + 1]; mark++) {
    const shown = position[mark] >= range.start && position[mark] <= range.end && 4 * value[mark] >= perPixel;
    if (type[mark] === MARK.insertion && shown) drawInsertion(surface, position[mark], value[mark], band);
  }
}

export function drawReads(surface: Surface, scene: Scene): void {
  const { context, palette, range } = surface;
  const { reads, layout, rowHeight } = scene;
  const bandOf = (read: number): Band => ({
    top: Math.round(layout.row[read] * rowHeight - scene.scroll) + 2,
    height: rowHeight - (rowHeight > 6 ? 2 : 1),
  });
  context.font = `bold 10px ${MONOSPACE}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';

  for (let read = 0; read < reads.record.length; read++) {
    const band = bandOf(read);
    if (band.top + rowHeight < 0 || band.top > scene.height) continue;
    const opacity = (context.globalAlpha = scene.isFaded(read) ? FADED : 1);
    const next = scene.pairs ? layout.left[reads.mate[read]] : undefined;
    if (next !== undefined && next > layout.right[read] && next > range.start && layout.right[read] < range.end) {
      context.fillStyle = scene.colourOf(read);
      fillSpan(surface, layout.right[read], next, { top: band.top + Math.floor(band.height / 2), height: 1 });
    }
    if (layout.right[read] < range.start || layout.left[read] > range.end) continue;
    context.fillStyle = scene.colourOf(read);
    traceRead(surface, scene, read, band);
    context.fill();
    drawMarks(surface, scene, read, band, opacity);
  }

  context.globalAlpha = 1;
  const focused = scene.focused === undefined ? -1 : reads.record.indexOf(scene.focused);
  if (focused < 0) return;
  context.strokeStyle = palette.text;
  for (const read of [focused, reads.mate[focused]].filter((index) => index >= 0)) {
    context.lineWidth = read === focused ? 2 : 1;
    traceRead(surface, scene, read, bandOf(read));
    context.stroke();
  }
}
