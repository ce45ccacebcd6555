// Where the positions of a tensor are drawn, and which of them each pixel shows.
import type { LocusTensors, StoredTensor } from '../../../../app/kinds/loci/explore/tensors.ts';
import type { Range } from '../../../widgets/track/range.ts';

/** Position `i` of a tensor lies between `origin + i * step` and a step further. A negative step runs leftwards. */
export interface Placement {
  origin: number;
  step: number;
}

export function onGenome({ start, end, along: { step } }: StoredTensor, minus: boolean): Placement {
  return minus ? { origin: end, step: -step } : { origin: start, step };
}

/** From left to right whatever the strand, with the tensors of one locus still in line with each other. */
export function asStored({ start, end, along: { step } }: StoredTensor, minus: boolean): Placement {
  return { origin: minus ? -end : start, step };
}

/** What `asStored` needs to show all of them. */
export function storedRange({ tensors, minus }: LocusTensors): Range {
  const [start, end] = [Math.min(...tensors.map(({ start }) => start)), Math.max(...tensors.map(({ end }) => end))];
  return minus ? { start: -end, end: -start } : { start, end };
}

/** The tensor's position at a place, if its data holds it. */
export function positionAt(
  { first, positions }: StoredTensor,
  { origin, step }: Placement,
  place: number,
): number | undefined {
  const position = Math.floor((place - origin) / step);
  return position >= first && position < first + positions ? position : undefined;
}

/** `value` counts through the axes after the genome's. */
export function valueAt(
  { first, positions, values, data }: StoredTensor,
  line: number,
  position: number,
  value = 0,
): number {
  return data[(line * positions + position - first) * values + value];
}

/**
 * The position that each column of pixels shows, or -1. Of several it is that of the greatest weight, and never a mean,
 * so that what is drawn is a value that is stored, and a spike is not lost.
 */
export function positionsAcross(
  tensor: StoredTensor,
  { origin, step }: Placement,
  range: Range,
  width: number,
  weightOf: (position: number) => number,
): Int32Array {
  const perPixel = (range.end - range.start) / width;
  const at = (x: number): number => (range.start + x * perPixel - origin) / step;
  return new Int32Array(Math.ceil(width)).map((_, x) => {
    const edges = perPixel <= Math.abs(step) ? [at(x + 0.5)] : [at(x), at(x + 1)];
    const from = Math.max(tensor.first, Math.floor(Math.min(...edges)));
    const to = Math.min(
      tensor.first + tensor.positions,
      edges.length === 1 ? Math.floor(edges[0]) + 1 : Math.floor(Math.max(...edges)),
    );
    let [best, most] = [-1, -Infinity];
    for (let position = from; position < to; position++) {
      const weight = weightOf(position);
      if (best < 0 || weight > most) [best, most] = [position, weight];
    }
    return best;
  });
}

/** Calls `visit` for each run of columns that show one position. */
export function visitRuns(across: Int32Array, visit: (position: number, left: number, width: number) => void): void {
  for (let left = 0, right = 1; left < across.length; left = right++) {
    while (across[right] === across[left]) right++;
    if (across[left] >= 0) visit(across[left], left, right - left);
  }
}
