// A picture of each sort of tensor, or of one track or channel of it.
import { MOST_TRACKS } from '../../../../app/kinds/loci/explore/limits.ts';
import type { StoredTensor } from '../../../../app/kinds/loci/explore/tensors.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { formatExact } from '../../../steps/export/heatmap.ts';
import type { Surface } from '../../../widgets/track/surface.ts';
import { baseColour, insertionColour, tint } from '../../genomeView/colours.ts';
import { scaleFor } from '../../genomeView/tracks/depth.ts';
import { drawSignal } from '../../genomeView/tracks/drawDepth.ts';
import { valueAt, visitRuns } from './placement.ts';

export interface Picture {
  /** Of its track or channel. */
  name?: string;
  height: number;
  /** Which position a pixel shows where it has several. */
  weightOf(position: number): number;
  /** `across` is the position in each column of pixels. It returns its scale in words, if it has one. */
  draw(surface: Surface, across: Int32Array): string;
  /** The values at a position, with their indices. */
  describe(position: number, y: number): string | undefined;
}

const BASES = 'ACGT';
const BASE_ROW = 5;
/** What base counts have for each strand. */
const EVENTS = 6;
/** A pileup's rows are drawn as high as will fit in this, and one pixel at least. */
const PILEUP_HEIGHT = 72;
const HIGHEST_ROW = 3;
/** Of the commonest base at a position, for the next to be more than errors. */
const MIXED = 0.25;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

function sequence(tensor: StoredTensor): Picture {
  return {
    height: BASES.length * BASE_ROW,
    weightOf: () => 0,
    draw({ context, palette }, across) {
      visitRuns(across, (position, left, width) => {
        for (const base of upTo(BASES.length)) {
          context.globalAlpha = valueAt(tensor, 0, position, base);
          context.fillStyle = baseColour(palette, BASES[base]);
          context.fillRect(left, base * BASE_ROW, width, BASE_ROW);
        }
      });
      context.globalAlpha = 1;
      return 'rows A, C, G, T';
    },
    describe(position) {
      const values = upTo(BASES.length).map((base) => valueAt(tensor, 0, position, base));
      return `sequence[${position}] = [${values.map(formatExact).join(', ')}] (${BASES[values.indexOf(1)] ?? 'N'})`;
    },
  };
}

function coverage(tensor: StoredTensor, track: number): Picture {
  const height = 30;
  return {
    name: tensor.axes?.[0][track],
    height,
    weightOf: (position) => Math.abs(valueAt(tensor, track, position)),
    draw(surface, across) {
      const columns = Float32Array.from(across, (position) => (position < 0 ? 0 : valueAt(tensor, track, position)));
      return drawSignal(surface, columns, { top: 0, height }, tint(surface.palette, surface.palette.selection, 0.8));
    },
    describe: (position) => `coverage[${track}, ${position}] = ${formatExact(valueAt(tensor, track, position))}`,
  };
}

/** Forward reads stand on the middle line, and reverse ones hang from it. */
function baseCounts(tensor: StoredTensor, track: number): Picture {
  const half = 30;
  const countsAt = (position: number, strand: number): number[] =>
    upTo(EVENTS).map((event) => valueAt(tensor, track, position, strand * EVENTS + event));
  const totalAt = (position: number, strand: number): number =>
    countsAt(position, strand).reduce((sum, count) => sum + count);
  const weightOf = (position: number): number => Math.max(totalAt(position, 0), totalAt(position, 1));
  return {
    name: tensor.axes?.[0][track],
    height: 2 * half + 1,
    weightOf,
    draw({ context, palette }, across) {
      const colours = [
        ...Array.from(BASES, (base) => baseColour(palette, base)),
        palette.text,
        insertionColour(palette),
      ];
      const scale = scaleFor(
        across.reduce((most, position) => (position < 0 ? most : Math.max(most, weightOf(position))), 0),
      );
      visitRuns(across, (position, left, width) => {
        const both = [countsAt(position, 0), countsAt(position, 1)];
        const totals = both[0].map((count, event) => count + both[1][event]);
        const [most, next] = totals.sort((a, b) => b - a);
        // A column of one base is pale, so that the mixed ones stand out.
        context.globalAlpha = next > 1 && next >= MIXED * most ? 1 : 0.4;
        both.forEach((counts, strand) => {
          let y = half + strand;
          counts.forEach((count, event) => {
            const height = ((strand ? 1 : -1) * half * count) / scale;
            context.fillStyle = colours[event];
            context.fillRect(left, y, width, height);
            y += height;
          });
        });
      });
      context.globalAlpha = 1;
      return `forward ↑ reverse ↓, 0 to ${formatCount(scale)}`;
    },
    describe(position, y) {
      const strand = Number(y > half);
      const counts = countsAt(position, strand).map((count, event) => `${tensor.names?.[event]} ${count}`);
      return `base_counts[${track}, ${position}, ${strand}] (${tensor.axes?.[2][strand]}) = ${counts.join(', ')}`;
    },
  };
}

/** The rows of a pileup that are not all zero. */
export function filledRows({ lines, positions, values, data }: StoredTensor): number[] {
  return upTo(lines).filter((row) =>
    data.subarray(row * positions * values, (row + 1) * positions * values).some(Boolean),
  );
}

/** The higher a value, the stronger its grey. Where columns share a pixel, the one that varies most is drawn. */
function pileup(tensor: StoredTensor, channel: number, rows: number[]): Picture {
  const rowHeight = Math.max(1, Math.min(HIGHEST_ROW, PILEUP_HEIGHT / rows.length));
  const topOf = (i: number): number => Math.round(i * rowHeight);
  const differs = (position: number, i: number): boolean => {
    const [value, above] = [rows[i], rows[i - 1]].map((row) => valueAt(tensor, row, position, channel));
    return value * above > 0 && value !== above;
  };
  return {
    name: tensor.names?.[channel],
    height: Math.max(PILEUP_HEIGHT, rows.length),
    weightOf: (position) => rows.filter((_, i) => i > 0 && differs(position, i)).length,
    draw({ context, palette }, across) {
      const greys = upTo(256).map((value) => tint(palette, palette.text, value / 255));
      visitRuns(across, (position, left, width) =>
        rows.forEach((row, i) => {
          const value = valueAt(tensor, row, position, channel);
          context.fillStyle = greys[value];
          if (value > 0) context.fillRect(left, topOf(i), width, topOf(i + 1) - topOf(i));
        }),
      );
      return '';
    },
    describe(position, y) {
      const row = rows.find((_, i) => topOf(i) <= y && y < topOf(i + 1));
      if (row === undefined) return undefined;
      return `pileup[${row}, ${position}, ${channel}] (${tensor.names?.[channel]}) = ${valueAt(tensor, row, position, channel)}`;
    },
  };
}

export function picturesOf(tensor: StoredTensor): Picture[] {
  if (tensor.name === 'sequence') return [sequence(tensor)];
  if (tensor.name !== 'pileup') {
    return upTo(Math.min(tensor.lines, MOST_TRACKS)).map((track) =>
      (tensor.name === 'coverage' ? coverage : baseCounts)(tensor, track),
    );
  }
  const rows = filledRows(tensor);
  return upTo(tensor.values).map((channel) => pileup(tensor, channel, rows));
}
