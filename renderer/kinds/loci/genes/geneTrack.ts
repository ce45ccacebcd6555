import type { Gene } from '../../../../app/formats/gff/genes.ts';
import { listed } from '../../../../app/runtime/wording.ts';
import { formatRange, type Range, spanOf } from '../../../widgets/track/range.ts';
import { type Band, fillSpan, type Surface, xOf } from '../../../widgets/track/surface.ts';
import { drawBaseline, drawLabel } from '../../genomeView/tracks/drawDepth.ts';
import type { Track } from '../../genomeView/tracks/track.ts';
import { rowsOf } from '../genome/rows.ts';

const ROW = 15;
const MOST_ROWS = 2;
const ARROW_GAP = 24;
/** The pixels of a letter of a name, at about their widest. */
const LETTER = 7;

function drawGene(surface: Surface, { start, end, strand, exons, coding }: Gene, top: number): void {
  const { context, palette, width } = surface;
  const band = (height: number): Band => ({ top: top + (ROW - height) / 2, height });
  context.fillStyle = context.strokeStyle = palette.dimmed;
  fillSpan(surface, start, end, band(exons.length + coding.length > 0 ? 1 : 5));
  context.beginPath();
  const [left, right] = [xOf(surface, start), Math.min(width, xOf(surface, end))];
  for (let x = (left < 0 ? left % ARROW_GAP : left) + ARROW_GAP / 2; strand !== 0 && x < right - 3; x += ARROW_GAP) {
    context.moveTo(x - 2 * strand, top + ROW / 2 - 4);
    context.lineTo(x + 2 * strand, top + ROW / 2);
    context.lineTo(x - 2 * strand, top + ROW / 2 + 4);
  }
  context.stroke();
  for (const [spans, height] of [
    [exons, 5],
    [coding, 11],
  ] as const) {
    for (let at = 0; at < spans.length; at += 2) fillSpan(surface, spans[at], spans[at + 1], band(height));
  }
}

/** Each name stands before its gene. `all` is undefined if they are too many to draw. */
export function geneTrack(all: Gene[] | undefined, view: Range): Track {
  const genes = all?.filter(({ start, end }) => start < view.end && end > view.start) ?? [];
  const rowsAt = (perPixel: number): number[] =>
    rowsOf(
      genes.map(({ name, start, end }) => ({ start: start - (name.length + 2) * LETTER * perPixel, end })),
      MOST_ROWS,
    );
  return {
    label: `Genes: ${listed(genes.map(({ name }) => name)) || 'none in view'}`,
    height: MOST_ROWS * ROW + 1,
    draw(surface) {
      const { context, width } = surface;
      drawBaseline(surface, MOST_ROWS * ROW);
      if (genes.length === 0) return drawLabel(surface, all ? 'Genes: none here' : 'Genes: zoom in to see them', 0, 2);
      const rows = rowsAt(spanOf(view) / width);
      genes.forEach((gene, i) => drawGene(surface, gene, rows[i] * ROW));
      const drawnTo = rows.map(() => -Infinity);
      genes.forEach(({ name, start, end }, i) => {
        context.font = '10px system-ui, sans-serif';
        const room = context.measureText(name).width + 7;
        const left = Math.max(0, xOf(surface, start) - room);
        if (name && left >= drawnTo[rows[i]]) drawLabel(surface, name, left, rows[i] * ROW + 2);
        drawnTo[rows[i]] = Math.max(drawnTo[rows[i]], left + room, xOf(surface, end));
      });
    },
    describe({ position, y, perPixel }) {
      const rows = rowsAt(perPixel);
      const gene = genes.find(
        ({ start, end }, i) =>
          rows[i] === Math.floor(y / ROW) && start - perPixel <= position && position < end + perPixel,
      );
      if (!gene) return undefined;
      const names = [...new Set([gene.name, gene.id])].filter(Boolean).join(', ') || 'No name';
      return `${names} · ${formatRange(gene)}${[' (−)', '', ' (+)'][gene.strand + 1]}`;
    },
  };
}
