import { DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import type { Parts } from '../../neighbours/screen.ts';
import { UnionFind } from '../../neighbours/unionFind.ts';
import { divideSingles } from '../partition/singles.ts';
import { balance } from '../placing/balance.ts';
import { openShares } from '../placing/deal.ts';
import { copyOf, drop, FREE, type Placement, type Problem } from '../problem/problem.ts';
import { countParts, sizesFit } from '../problem/targets.ts';
import { pinConflict, spread, unitsOf } from '../problem/units.ts';

/**
 * No single perturbation in two splits, alone or in a combination. Those that combinations link stay together if that
 * gives the sizes. Otherwise the singles are divided, and the combinations that straddle are dropped.
 */
export function placeCombinations(problem: Problem, groups: Groups, parts: Parts, job: Job): Placement {
  const { names, shares, full, start, seed } = problem;
  const open = openShares(shares, full);
  const weights = new Uint32Array(parts.of.length);
  groups.forEach((group, record) => {
    if (group >= 0 && start.split[record] !== DROPPED) weights[group]++;
  });
  const linked = new UnionFind(parts.names.length);
  parts.of.forEach((its, group) => {
    if (weights[group] > 0) for (const single of its) linked.join(its[0], single);
  });
  const roots = linked.roots();
  const clusters = groups.map((group) => (group < 0 ? -1 : roots[parts.of[group][0]]));
  const fits = ({ split }: Placement): boolean => {
    const sizes = countParts(split, names.length).map((size, part) => (open[part] > 0 ? size : 0));
    return sizesFit(sizes, open);
  };

  /** The singles of the clusters in `cut` go to their `homes`, and the other clusters fill the gaps, whole. */
  const place = (homes: Uint8Array, cut: Set<number>): Placement => {
    const placement = copyOf(start);
    groups.forEach((group, record) => {
      if (start.split[record] === DROPPED || !cut.has(clusters[record])) return;
      const [first, ...others] = parts.of[group];
      if (others.every((single) => homes[single] === homes[first])) placement.split[record] = homes[first];
      else drop(placement, record, 'combination');
    });
    const whole = clusters.map((cluster) => (cut.has(cluster) ? -1 : cluster));
    const units = unitsOf(placement.split, whole, names, '');
    spread(units, balance(units, problem, seededRandom(seed), job), placement.split);
    return placement;
  };

  const pinned = pinSingles(problem, groups, parts);
  // A split that its pins fill must not get the rest of their clusters.
  const inFull = new Set(roots.filter((_, single) => pinned[single] !== FREE && open[pinned[single]] === 0));
  const overfills = pinned.some((part, single) => part === FREE && inFull.has(roots[single]));
  const mayStayWhole = !overfills && partedClusters(pinned, roots).size === 0;
  const whole = mayStayWhole ? place(pinned, new Set()) : undefined;
  if (whole && fits(whole)) return whole;
  const homes = divideSingles({ parts, weights, pinned, shares: open }, seededRandom(seed, 1), job);
  const balanced = place(homes, partedClusters(homes, roots));
  return fits(balanced) ? balanced : place(homes, new Set(roots));
}

/** For each single perturbation, the split of the pinned records that have it, or FREE. */
function pinSingles({ start: { split }, names }: Problem, groups: Groups, parts: Parts): Uint8Array {
  const pinnedBy = new Int32Array(parts.names.length).fill(-1);
  groups.forEach((group, record) => {
    if (group < 0 || split[record] >= FREE) return;
    for (const single of parts.of[group]) {
      if (pinnedBy[single] < 0) pinnedBy[single] = record;
      if (split[pinnedBy[single]] === split[record]) continue;
      throw pinConflict(pinnedBy[single], record, split, names, `both have "${parts.names[single]}"`);
    }
  });
  return Uint8Array.from(pinnedBy, (record) => (record < 0 ? FREE : split[record]));
}

function partedClusters(homes: Uint8Array, roots: Int32Array): Set<number> {
  const seen = new Map<number, number>();
  const parted = new Set<number>();
  homes.forEach((home, single) => {
    if (home === FREE) return;
    const cluster = roots[single];
    if ((seen.get(cluster) ?? home) !== home) parted.add(cluster);
    seen.set(cluster, home);
  });
  return parted;
}
