import type { Groups, Spans } from '../../../dataset/similarity.ts';
import { discard } from '../../../runtime/buffers.ts';
import type { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { balance } from '../placing/balance.ts';
import { deal, goalsOf, openParts } from '../placing/deal.ts';
import { pinFamilies } from '../placing/families.ts';
import { copyOf, FREE, type Placement, type Problem } from '../problem/problem.ts';
import { countParts, sizesFit } from '../problem/targets.ts';
import { joinGroups, spread, unitsOf } from '../problem/units.ts';
import { allowingForBorders } from '../spans/allowance.ts';
import { blocksOf } from '../spans/blocks.ts';
import { placeGroups } from './groups.ts';

/** The random and stratified methods, which differ only in whether there are labels to balance. */
export function placeAtRandom(problem: Problem, blockSize: number | undefined, job: Job): Placement {
  const { names, shares, full, families, cutFrom, labels, traits, seed } = problem;
  if (cutFrom) return placeWindows(problem, cutFrom, blockSize, job);
  const placement = copyOf(problem.start);
  const { split } = placement;
  const units = unitsOf(split, families, names, 'are mates');
  let settled = false;
  if (labels.length === 0 && !traits) {
    // One pass with no shuffle, which is what keeps a random split of tens of millions of reads quick and small.
    spread(units, deal(units, goalsOf(units, shares, full), openParts(shares, full), seededRandom(seed)), split);
    settled = !families || full.includes(true) || sizesFit(countParts(split, names.length), shares);
  }
  if (!settled) spread(units, balance(units, problem, seededRandom(seed), job), split);
  [units.of, units.size].forEach(discard);
  return placement;
}

/** Whole sequences if that gives the sizes, and otherwise stretches of them. */
function placeWindows(problem: Problem, windows: Spans, blockSize: number | undefined, job: Job): Placement {
  const { names, shares, families } = problem;
  const pinned = pinFamilies(problem);
  // A pinned window stands alone, so that it does not take its whole sequence along.
  const placeBy = (asked: Problem, groupOf: (record: number) => number): Placement => {
    const groups: Groups = new Int32Array(pinned.length).map((_, record) =>
      pinned[record] === FREE && windows.reference[record] >= 0 ? groupOf(record) : -1,
    );
    return placeGroups(asked, joinGroups(pinned, groups, families) ?? groups, 'are mates', job);
  };
  if (!blockSize) {
    const whole = placeBy(problem, (record) => windows.reference[record]);
    if (sizesFit(countParts(whole.split, names.length), shares)) return whole;
  }
  const blocks = blocksOf(windows, pinned, shares, blockSize);
  return allowingForBorders(problem, (asked) => placeBy(asked, (record) => blocks.firstOf(record)));
}
