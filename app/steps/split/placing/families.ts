import { DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { groupCount } from '../../neighbours/groups.ts';
import { drop, FREE, type Placement, type Problem } from '../problem/problem.ts';
import { pinConflict } from '../problem/units.ts';

/** The problem's start, in which a pin on one record holds for its whole family. */
export function pinFamilies({ start, families, names }: Problem): Uint8Array {
  if (!families || !start.split.some((part) => part < FREE)) return start.split;
  const pinned = new Int32Array(groupCount(families)).fill(-1);
  start.split.forEach((part, record) => {
    const family = families[record];
    if (family < 0 || part >= FREE) return;
    if (pinned[family] < 0) pinned[family] = record;
    if (start.split[pinned[family]] !== part)
      throw pinConflict(pinned[family], record, start.split, names, 'are mates');
  });
  return start.split.map((part, record) => {
    const leader = families[record] < 0 ? -1 : pinned[families[record]];
    return part === FREE && leader >= 0 ? start.split[leader] : part;
  });
}

/**
 * Gives each kept record that has no group that of a mate or, failing that, one for its family. Changes `groups` in
 * place.
 */
export function followMates(groups: Groups, families: Groups, split: Uint8Array): void {
  if (!groups.some((group, record) => group < 0 && families[record] >= 0 && split[record] !== DROPPED)) return;
  const groupOf = new Int32Array(groupCount(families)).fill(-1);
  let next = groupCount(groups);
  for (const grouped of [true, false]) {
    for (let record = 0; record < groups.length; record++) {
      const family = families[record];
      if (family < 0 || split[record] === DROPPED || groups[record] >= 0 !== grouped) continue;
      if (groupOf[family] < 0) groupOf[family] = grouped ? groups[record] : next++;
      if (!grouped) groups[record] = groupOf[family];
    }
  }
}

/**
 * Drops the families that a method has parted, or of which it has dropped a member, except for their pinned records.
 * Joining their groups instead would let a few chimeric pairs chain all chromosomes into one.
 */
export function dropPartedFamilies(placement: Placement, families: Groups, pinned: Uint8Array): void {
  const { split } = placement;
  const home = new Uint8Array(groupCount(families)).fill(FREE);
  for (let record = 0; record < split.length; record++) {
    const family = families[record];
    if (family < 0 || pinned[record] === DROPPED) continue;
    home[family] = home[family] === FREE || home[family] === split[record] ? split[record] : DROPPED;
  }
  for (let record = 0; record < split.length; record++) {
    const parted = families[record] >= 0 && home[families[record]] === DROPPED;
    if (parted && split[record] !== DROPPED && pinned[record] === FREE) drop(placement, record, 'mate');
  }
}
