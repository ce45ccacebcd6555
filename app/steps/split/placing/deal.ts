import type { Random } from '../../../runtime/random.ts';
import { FREE } from '../problem/problem.ts';
import { apportion } from '../problem/targets.ts';
import type { Units } from '../problem/units.ts';

/** How many records each split should end with. One that its pins fill keeps them, and the others share the rest. */
export function goalsOf({ size, pinned }: Units, shares: number[], full: boolean[]): number[] {
  const held = shares.map(() => 0);
  let rest = 0;
  for (let unit = 0; unit < size.length; unit++) {
    if (pinned[unit] !== FREE && full[pinned[unit]]) held[pinned[unit]] += size[unit];
    else rest += size[unit];
  }
  return apportion(rest, openShares(shares, full)).map((count, part) => count + held[part]);
}

/** Each split's share of the records that are not pinned to a full one. */
export function openShares(shares: number[], full: boolean[]): number[] {
  const open = shares.map((share, part) => (full[part] ? 0 : share));
  const sum = open.reduce((total, share) => total + share);
  return open.map((share) => share / sum);
}

/** What dealing heeds besides sizes, when there are labels to balance. */
export interface Guide {
  order: Uint32Array;
  /** Whether the unit leaves no class of the split over its share. */
  suits(unit: number, part: number): boolean;
  note(unit: number, part: number): void;
}

/**
 * Deals the free units in one pass, each to a split that it fits in, with odds that follow the room left. For single
 * records that is a uniform draw with exact sizes. With the largest first, every split gets units of all sizes.
 */
export function deal(units: Units, goals: number[], open: number[], random: Random, guide?: Guide): Uint8Array {
  const { size } = units;
  const parts = units.pinned.slice();
  const room = Float64Array.from(goals);
  for (let unit = 0; unit < size.length; unit++) {
    if (parts[unit] === FREE) continue;
    room[parts[unit]] -= size[unit];
    guide?.note(unit, parts[unit]);
  }

  const odds = new Float64Array(open.length);
  const setOdds = (unit: number, heeding?: Guide): number => {
    let sum = 0;
    for (let j = 0; j < open.length; j++) {
      const fits = room[open[j]] >= size[unit] && (!heeding || heeding.suits(unit, open[j]));
      sum += odds[j] = fits ? room[open[j]] : 0;
    }
    return sum;
  };

  for (let i = 0; i < (guide?.order ?? size).length; i++) {
    const unit = guide ? guide.order[i] : i;
    if (parts[unit] !== FREE) continue;
    const sum = setOdds(unit, guide) || setOdds(unit);
    let chosen = open[0];
    if (sum === 0) chosen = open.reduce((roomiest, part) => (room[part] > room[roomiest] ? part : roomiest));
    for (let j = 0, draw = sum > 0 ? Math.floor(random() * sum) : -1; draw >= 0; draw -= odds[j++]) chosen = open[j];
    parts[unit] = chosen;
    room[chosen] -= size[unit];
    guide?.note(unit, chosen);
  }
  return parts;
}

/** The splits that free units may go to. */
export function openParts(shares: number[], full: boolean[]): number[] {
  return shares.flatMap((share, part) => (share > 0 && !full[part] ? [part] : []));
}
