import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { defineTask } from '../../../runtime/task.ts';
import { holdersOf, type Parts } from '../../neighbours/screen.ts';
import { hasFolds, TRAIN } from '../../split/problem/targets.ts';
import type { Audit } from '../findings.ts';
import { sharedGroupsOf } from './groups.ts';
import { type Leaks, leaksOf, Tally } from './tally.ts';

/** Combinations with more parts than this in train are counted with those that have this many. */
const MOST_SEEN = 3;

interface Input {
  assignment: Assignment;
  column: string;
  groups: Groups;
  parts: Parts;
}

/** The neighbours that an assignment parts, where they are records that have a single perturbation in common. */
export const combinationLeaks = defineTask(
  'split.combinationLeaks',
  ({ assignment, column, groups, parts }: Input, job): Leaks & Pick<Audit, 'sharedGroups' | 'combinations'> => {
    const { names, split } = assignment;
    const isCounted = (record: number): boolean => groups[record] >= 0 && split[record] !== DROPPED;
    const sizes = parts.of.map(() => names.map(() => 0));
    for (let record = 0; record < split.length; record++) if (isCounted(record)) sizes[groups[record]][split[record]]++;
    const add = (sums: number[], group: number): number[] => {
      for (let part = 0; part < sums.length; part++) sums[part] += sizes[group][part];
      return sums;
    };

    const tally = new Tally(assignment);
    const holders = holdersOf(parts);
    const singles = holders.map((its) =>
      its.reduce(
        add,
        names.map(() => 0),
      ),
    );
    const metBy = new Int32Array(sizes.length).fill(-1);
    const exposed = parts.of.map((its, group) => {
      job.check();
      // The commonest part is summed already, which saves a walk over every group if it is an undeclared control.
      const [commonest, ...others] = [...its].sort((a, b) => holders[b].length - holders[a].length);
      const near = [...singles[commonest]];
      for (const single of others) {
        for (const other of holders[single]) {
          if (metBy[other] !== group && !parts.of[other].includes(commonest)) add(near, other);
          metBy[other] = group;
        }
      }
      return tally.meet(sizes[group], near);
    });
    for (let record = 0; record < split.length; record++) {
      if (isCounted(record)) tally.exposed[record] = Number(exposed[groups[record]][split[record]]);
    }

    const heldOut = [...names.keys()].filter((part) => (hasFolds(names) || part !== TRAIN) && split.includes(part));
    const widest = parts.of.reduce((most, its) => Math.max(most, its.length), 2);
    const combinations = heldOut.map((part) => {
      const partsSeen = new Array<number>(Math.min(widest, MOST_SEEN) + 1).fill(0);
      parts.of.forEach((its, group) => {
        if (its.length < 2 || sizes[group][part] === 0) return;
        partsSeen[Math.min(MOST_SEEN, its.filter((single) => tally.isSeen(part, singles[single])).length)]++;
      });
      return { split: names[part], partsSeen };
    });
    const shared = parts.names
      .map((name, single) => ({ name, sizes: singles[single] }))
      .filter((single) => single.sizes.filter((size) => size > 0).length > 1);
    return { ...leaksOf(tally), sharedGroups: sharedGroupsOf(column, shared), combinations };
  },
);
