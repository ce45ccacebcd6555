import type { Groups } from '../../dataset/similarity.ts';

/** One more than the highest group number. */
export function groupCount(groups: Groups): number {
  let highest = -1;
  for (let record = 0; record < groups.length; record++) if (groups[record] > highest) highest = groups[record];
  return highest + 1;
}

/** The members of each group, in order: those of `g` are from `start[g]` up to `start[g + 1]`. -1 is no group. */
export function membersOf(groupOf: Int32Array, groups: number): { start: Uint32Array; member: Uint32Array } {
  const start = new Uint32Array(groups + 1);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i] >= 0) start[groupOf[i] + 1]++;
  for (let group = 0; group < groups; group++) start[group + 1] += start[group];
  const next = start.slice();
  const member = new Uint32Array(start[groups]);
  for (let i = 0; i < groupOf.length; i++) if (groupOf[i] >= 0) member[next[groupOf[i]]++] = i;
  return { start, member };
}
