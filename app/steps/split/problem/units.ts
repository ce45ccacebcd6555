import { DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { InputError } from '../../../runtime/errors.ts';
import { groupCount } from '../../neighbours/groups.ts';
import { UnionFind } from '../../neighbours/unionFind.ts';
import { FREE } from './problem.ts';

/**
 * The sets of records that move as one. They are numbered by their first kept record, so a dropped record has no
 * effect on where any other goes.
 */
export interface Units {
  /** For each record its unit, or -1 if it is dropped. */
  of: Int32Array;
  size: Uint32Array;
  /** For each unit the split that it must be in, or FREE. */
  pinned: Uint8Array;
}

/** The groups in which two kept records are together if any of `groupings` has them together. */
export function joinGroups(split: Uint8Array, ...groupings: (Groups | undefined)[]): Groups | undefined {
  const given = groupings.filter((groups) => groups !== undefined);
  if (given.length < 2) return given[0];
  const sets = new UnionFind(split.length);
  for (const groups of given) {
    const first = new Int32Array(groupCount(groups)).fill(-1);
    for (let record = 0; record < split.length; record++) {
      const group = groups[record];
      if (group < 0 || split[record] === DROPPED) continue;
      if (first[group] < 0) first[group] = record;
      else sets.join(first[group], record);
    }
  }
  return sets.roots();
}

/** `bond` completes "they …", for the error about pins that pull a unit apart. */
export function unitsOf(split: Uint8Array, groups: Groups | undefined, names: string[], bond: string): Units {
  const of = new Int32Array(split.length);
  const unitOfGroup = new Int32Array(groups ? groupCount(groups) : 0).fill(-1);
  let count = 0;
  for (let record = 0; record < split.length; record++) {
    const group = groups ? groups[record] : -1;
    if (split[record] === DROPPED) of[record] = -1;
    else if (group < 0) of[record] = count++;
    else of[record] = unitOfGroup[group] < 0 ? (unitOfGroup[group] = count++) : unitOfGroup[group];
  }

  const size = new Uint32Array(count);
  const pinned = new Uint8Array(count).fill(FREE);
  for (let record = 0; record < split.length; record++) {
    const unit = of[record];
    if (unit < 0) continue;
    size[unit]++;
    if (split[record] === FREE) continue;
    if (pinned[unit] !== FREE && pinned[unit] !== split[record]) {
      const other = of.findIndex((its, i) => its === unit && split[i] === pinned[unit]);
      throw pinConflict(other, record, split, names, bond);
    }
    pinned[unit] = split[record];
  }
  return { of, size, pinned };
}

export function pinConflict(a: number, b: number, split: Uint8Array, names: string[], bond: string): InputError {
  return new InputError(
    `The record with index ${a} is pinned to ${names[split[a]]} and that with index ${b} to ${names[split[b]]}, but they ${bond}.`,
    'Remove one of the pins, or pin one of the records to dropped.',
  );
}

/** Gives each kept record the split of its unit. */
export function spread({ of }: Units, parts: Uint8Array, split: Uint8Array): void {
  for (let record = 0; record < of.length; record++) if (of[record] >= 0) split[record] = parts[of[record]];
}
