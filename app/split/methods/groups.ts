import type { Groups } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { balance } from '../balance.ts';
import { deal, goalsOf, openParts } from '../deal.ts';
import { copyOf, type Placement, type Problem } from '../problem.ts';
import { countParts, sizesFit } from '../targets.ts';
import { joinGroups, spread, unitsOf } from '../units.ts';

/** Places records so that each of `groups`, and each family, stays whole. `bond` completes "they …". */
export function placeGroups(problem: Problem, groups: Groups | undefined, bond: string, job: Job): Placement {
  const { names, shares, full, families, labels, seed } = problem;
  const placement = copyOf(problem.start);
  const { split } = placement;
  const units = unitsOf(split, joinGroups(split, groups, families), names, bond);
  if (!groups && labels.length === 0) {
    // One pass with no shuffle, which is what keeps a random split of tens of millions of reads quick and small.
    spread(units, deal(units, goalsOf(units, shares, full), openParts(shares, full), seededRandom(seed)), split);
    if (!families || sizesFit(countParts(split, names.length), shares)) return placement;
  }
  spread(units, balance(units, problem, seededRandom(seed), job), split);
  return placement;
}
