import { type Assignment, DROPPED } from '../../../../app/dataset/assignment.ts';
import type { Groups } from '../../../../app/dataset/similarity.ts';

/** The groups that have a member passing the filters, largest first. */
export interface GroupList {
  count: number;
  /** The number of the `i`th largest group. */
  number(i: number): number;
  /** Its members, ascending. */
  members(i: number): Uint32Array;
}

export function listGroups(groups: Groups, passing?: Uint8Array): GroupList {
  const listed = (record: number): boolean => groups[record] >= 0 && passing?.[record] !== 0;
  const total = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  const sizes = new Uint32Array(total);
  for (let record = 0; record < groups.length; record++) if (listed(record)) sizes[groups[record]]++;
  const ends = new Uint32Array(total);
  for (let group = 1; group < total; group++) ends[group] = ends[group - 1] + sizes[group - 1];
  const records = new Uint32Array(groups.length);
  for (let record = 0; record < groups.length; record++) if (listed(record)) records[ends[groups[record]]++] = record;
  const order = sizes
    .map((_, group) => group)
    .filter((group) => sizes[group] > 0)
    .sort((a, b) => sizes[b] - sizes[a] || a - b);
  return {
    count: order.length,
    number: (i) => order[i],
    members: (i) => records.subarray(ends[order[i]] - sizes[order[i]], ends[order[i]]),
  };
}

/** How many of the members each split has, in the order of the splits, leaving out those that have none. */
export function spreadOf(members: Uint32Array, { names, split }: Assignment): { name: string; count: number }[] {
  const counts = new Map<number, number>();
  for (const record of members) counts.set(split[record], (counts.get(split[record]) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a - b).map(([part, count]) => ({ name: names[part] ?? 'dropped', count }));
}

/** The number of groups with members in more than one split. */
export function countDivided(groups: Groups, { split }: Assignment): number {
  const first = new Uint8Array(groups.length).fill(DROPPED);
  const divided = new Set<number>();
  groups.forEach((group, record) => {
    if (group < 0 || split[record] === DROPPED) return;
    if (first[group] === DROPPED) first[group] = split[record];
    else if (first[group] !== split[record]) divided.add(group);
  });
  return divided.size;
}
