import type { Groups } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { balance } from '../placing/balance.ts';
import { dropPartedFamilies, followMates, pinFamilies } from '../placing/families.ts';
import { copyOf, type Placement, type Problem } from '../problem/problem.ts';
import { spread, unitsOf } from '../problem/units.ts';
import { dropOverlaps } from '../spans/overlaps.ts';

/** Keeps each of `groups` whole. `bond` completes "they …", for the error about pins that would part one. */
export function placeGroups(problem: Problem, groups: Groups, bond: string, job: Job): Placement {
  const { names, families, cutFrom, seed } = problem;
  const pinned = pinFamilies(problem);
  const placement = copyOf({ ...problem.start, split: pinned });
  const whole = families ? groups.slice() : groups;
  if (families) followMates(whole, families, pinned);
  const units = unitsOf(pinned, whole, names, bond);
  spread(units, balance(units, problem, seededRandom(seed), job), placement.split);
  if (cutFrom) dropOverlaps(cutFrom, placement, pinned, names, 'overlap');
  if (families) dropPartedFamilies(placement, families, pinned);
  return placement;
}
