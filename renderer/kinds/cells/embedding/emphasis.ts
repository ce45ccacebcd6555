import type { Categories } from '../../../../app/kinds/cells/explore/shades.ts';
import type { Label } from '../../../widgets/scatter/labels.ts';
import { FADED, HIDDEN, NORMAL } from '../../../widgets/scatter/scene.ts';

interface Reasons {
  codes: Uint8Array | Uint16Array;
  /** 1 for each cell that passes the filters. */
  passing?: Uint8Array;
  selected?: Uint8Array;
  /** The codes that the legend has turned off. */
  hidden: readonly number[];
  /** The code that the pointer is over in the legend. It stands out in place of the selection. */
  lit?: number;
}

/** Undefined if every cell is drawn as usual. */
export function emphasisOf({ codes, passing, selected, hidden, lit }: Reasons): Uint8Array | undefined {
  if (!passing && !selected && hidden.length === 0 && lit === undefined) return undefined;
  const byCode = new Uint8Array(2 ** (8 * codes.BYTES_PER_ELEMENT)).fill(lit === undefined ? NORMAL : FADED);
  if (lit !== undefined) byCode[lit] = NORMAL;
  for (const code of hidden) byCode[code] = HIDDEN;
  const chosen = lit === undefined ? selected : undefined;
  const emphasis = new Uint8Array(codes.length);
  for (let cell = 0; cell < codes.length; cell++) {
    const most = passing && !passing[cell] ? HIDDEN : chosen && !chosen[cell] ? FADED : NORMAL;
    emphasis[cell] = Math.min(most, byCode[codes[cell]]);
  }
  return emphasis;
}

const MOST_LABELLED = 60;
const LABEL_SAMPLE = 5000;
/** A category's name is written only if its cells lie at most this share as far from their middle as all cells do. */
const COMPACT = 0.6;

/** Evenly spaced among the cells that are drawn, which on a sampled map are few of all. */
function sampleOf(positions: Float32Array, passing?: Uint8Array): number[] {
  const drawn = new Uint32Array(positions.length / 2);
  let count = 0;
  for (let cell = 0; cell < drawn.length; cell++) {
    if (!Number.isNaN(positions[2 * cell]) && (!passing || passing[cell])) drawn[count++] = cell;
  }
  const length = Math.min(count, LABEL_SAMPLE);
  return Array.from({ length }, (_, i) => drawn[Math.floor((i * count) / length)]);
}

/** The name of each category that has a place of its own, at its cells' median, the largest first. */
export function labelsOf({ codes, names, counts }: Categories, positions: Float32Array, passing?: Uint8Array): Label[] {
  if (names.length > MOST_LABELLED) return [];
  const sample = sampleOf(positions, passing);
  const samples = names.map((): number[] => []);
  for (const cell of sample) samples[codes[cell]].push(cell);

  const median = (cells: number[], value: (cell: number) => number) =>
    new Float32Array(cells.map(value)).sort()[cells.length >> 1];
  const extentOf = (cells: number[]) => {
    const [x, y] = [0, 1].map((axis) => median(cells, (cell) => positions[2 * cell + axis]));
    const spread = median(cells, (cell) => Math.hypot(positions[2 * cell] - x, positions[2 * cell + 1] - y));
    return { at: [x, y] as const, spread };
  };
  const whole = extentOf(sample).spread;
  return [...names.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .flatMap((code) => {
      const { at, spread } = extentOf(samples[code]);
      const text = names[code];
      return text !== null && spread <= COMPACT * whole ? [{ text, at }] : [];
    });
}
