import { DROPPED } from '../../../dataset/assignment.ts';
import { goalsOf, openParts } from '../placing/deal.ts';
import { pinFamilies } from '../placing/families.ts';
import { copyOf, drop, FREE, type Placement, type Problem } from '../problem/problem.ts';
import { spread, unitsOf } from '../problem/units.ts';
import { dropOverlaps } from '../spans/overlaps.ts';

/**
 * The lowest keys go to the first split and the highest to the last. Equal keys stay together, and a family goes
 * with its latest member, so that train never holds the future. Without keys, the order is the file's.
 */
export function placeInOrder(problem: Problem, keys: Float64Array | undefined): Placement {
  const { names, shares, full, families, cutFrom } = problem;
  const pinned = pinFamilies(problem);
  const placement = copyOf({ ...problem.start, split: pinned });
  const { split } = placement;
  keys?.forEach((key, record) => {
    if (Number.isNaN(key) && split[record] === FREE) drop(placement, record, 'unordered');
  });

  const units = unitsOf(split, families, names, 'are mates');
  const latest = new Float64Array(units.size.length).fill(-Infinity);
  const room = goalsOf(units, shares, full);
  const sorted = new Float64Array(split.length);
  let free = 0;
  units.of.forEach((unit, record) => {
    if (unit >= 0) latest[unit] = Math.max(latest[unit], keys ? keys[record] : record);
  });
  units.of.forEach((unit, record) => {
    if (split[record] === FREE) sorted[free++] = latest[unit];
    else if (split[record] !== DROPPED) room[split[record]]--;
  });

  const open = openParts(shares, full);
  const limits = lastKeys(
    sorted.subarray(0, free).sort(),
    open.map((part) => Math.max(0, room[part])),
  );
  const parts = units.pinned.map((part, unit) =>
    part === FREE ? open[limits.findIndex((limit) => latest[unit] <= limit)] : part,
  );
  spread(units, parts, split);
  if (cutFrom) dropOverlaps(cutFrom, placement, pinned, names, 'overlap');
  return placement;
}

/** The highest key of each split: the change of key nearest to its size that leaves no split empty. */
function lastKeys(sorted: Float64Array, sizes: number[]): number[] {
  const ends = new Uint32Array(sorted.length);
  let runs = 0;
  for (let i = 1; i <= sorted.length; i++) if (sorted[i] !== sorted[i - 1]) ends[runs++] = i;
  let run = -1;
  let goal = 0;
  return sizes.map((size, part) => {
    if (part === sizes.length - 1) return Infinity;
    goal += size;
    const last = runs - 1 - sizes.slice(part + 1).filter((later) => later > 0).length;
    if (size > 0 && run + 1 < runs && (run < last || run < 0)) run++;
    while (size > 0 && run < last && Math.abs(ends[run + 1] - goal) < Math.abs(ends[run] - goal)) run++;
    return run < 0 ? -Infinity : sorted[ends[run] - 1];
  });
}
