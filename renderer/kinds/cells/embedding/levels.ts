import { type Levels, NO_LEVEL, TOP_LEVEL } from '../../../../app/kinds/cells/explore/shades.ts';
import { formatNumber } from '../../../widgets/controls/values.ts';

function valueOfLevel({ low, high }: Levels, level: number): number {
  return low + ((high - low) * level) / TOP_LEVEL;
}

/** How many cells have a level in each of `bins` equal stretches, and how many have none. */
export function histogramOf({ codes }: Levels, bins: number): { heights: number[]; missing: number } {
  const counts = new Uint32Array(NO_LEVEL + 1);
  for (let cell = 0; cell < codes.length; cell++) counts[codes[cell]]++;
  const heights = Array<number>(bins).fill(0);
  for (let level = 0; level <= TOP_LEVEL; level++)
    heights[Math.floor((level * bins) / (TOP_LEVEL + 1))] += counts[level];
  return { heights, missing: counts[NO_LEVEL] };
}

/** 1 for each cell whose value lies between those of two levels. The top level has no upper bound. */
export function maskOfLevels(levels: Levels, [from, to]: [number, number]): Uint8Array {
  const { values } = levels;
  const [least, most] = [valueOfLevel(levels, from), to === TOP_LEVEL ? Infinity : valueOfLevel(levels, to)];
  const mask = new Uint8Array(values.length);
  for (let cell = 0; cell < mask.length; cell++) if (values[cell] >= least && values[cell] <= most) mask[cell] = 1;
  return mask;
}

/** The values that `maskOfLevels` takes: "1 or more", "0.5 to 2.25". */
export function describeRange(levels: Levels, [from, to]: [number, number]): string {
  const [least, most] = [valueOfLevel(levels, from), valueOfLevel(levels, to)];
  const [start, end] = (levels.whole ? [Math.ceil(least), Math.floor(most)] : [least, most]).map(formatNumber);
  return to === TOP_LEVEL ? `${start} or more` : `${start} to ${end}`;
}
