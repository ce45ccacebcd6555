import type { Random } from '../runtime/random.ts';
import { FREE } from './problem.ts';
import { apportion } from './targets.ts';
import type { Units } from './units.ts';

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

/**
 * Deals the free units in one pass, each to a split that it fits in, with odds that follow the room left. For single
 * records that is a uniform draw with exact sizes. With the largest first, every split gets units of all sizes.
 */
export function deal(units: Units, goals: number[], open: number[], random: Random, order?: Uint32Array): Uint8Array {
  const { size } = units;
  const parts = units.pinned.slice();
  const room = Float64Array.from(goals);
  for (let unit = 0; unit < size.length; unit++) if (parts[unit] !== FREE) room[parts[unit]] -= size[unit];

  for (let i = 0; i < (order ?? size).length; i++) {
    const unit = order ? order[i] : i;
    if (parts[unit] !== FREE) continue;
    let odds = 0;
    let chosen = open[0];
    for (let j = 0; j < open.length; j++) {
      if (room[open[j]] >= size[unit]) odds += room[open[j]];
      if (room[open[j]] > room[chosen]) chosen = open[j];
    }
    let draw = odds > 0 ? Math.floor(random() * odds) : -1;
    for (let j = 0; draw >= 0; j++) {
      chosen = open[j];
      if (room[chosen] >= size[unit]) draw -= room[chosen];
    }
    parts[unit] = chosen;
    room[chosen] -= size[unit];
  }
  return parts;
}

/** The splits that free units may go to. */
export function openParts(shares: number[], full: boolean[]): number[] {
  return shares.flatMap((share, part) => (share > 0 && !full[part] ? [part] : []));
}
