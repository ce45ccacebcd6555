import { expect, it } from 'vitest';
import { DROPPED } from '../../../../app/dataset/assignment.ts';
import { countDivided, listGroups, spreadOf } from './groups.ts';

const groups = Int32Array.of(0, 1, -1, 1, 2, 1, 2);
const assignment = { names: ['train', 'valid', 'test'], split: Uint8Array.of(0, 2, 1, 0, 1, 2, DROPPED) };

function membersOf(passing?: Uint8Array): number[][] {
  const list = listGroups(groups, passing);
  return Array.from({ length: list.count }, (_, i) => [...list.members(i)]);
}

it('lists groups by the number of members that pass the filters', () => {
  expect(membersOf()).toEqual([[1, 3, 5], [4, 6], [0]]);
  expect(membersOf(Uint8Array.of(0, 0, 1, 0, 1, 1, 1))).toEqual([[4, 6], [5]]);
});

it('counts members by split, and a dropped member divides no group', () => {
  expect(spreadOf(Uint32Array.of(1, 3, 5), assignment)).toEqual([
    { name: 'train', count: 1 },
    { name: 'test', count: 2 },
  ]);
  expect(countDivided(groups, assignment)).toBe(1);
});
