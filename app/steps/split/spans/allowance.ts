import type { Placement, Problem } from '../problem/problem.ts';
import { countParts, sizesFit } from '../problem/targets.ts';

const MOST_ROUNDS = 6;

/**
 * Borders cost a small split a larger share of its records than a large one. If that spoils the sizes, this asks
 * again with an allowance for what each split lost, and keeps the best answer.
 */
export function allowingForBorders(problem: Problem, place: (problem: Problem) => Placement): Placement {
  const wanted = problem.shares;
  let asked = wanted;
  let best = { placement: problem.start, miss: Infinity };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const placement = place({ ...problem, shares: asked, seed: problem.seed + round * 2 ** 32 });
    const sizes = countParts(placement.split, wanted.length);
    if (sizesFit(sizes, wanted) || problem.full.includes(true)) return placement;
    const kept = Math.max(
      1,
      sizes.reduce((sum, size) => sum + size),
    );
    const short = wanted.map((share, part) => (share > 0 ? share - sizes[part] / kept : 0));
    const miss = Math.max(...short.map(Math.abs)) + Number(sizes.some((size, part) => size === 0 && wanted[part] > 0));
    if (miss < best.miss) best = { placement, miss };
    const raised = asked.map((share, part) => Math.max(wanted[part] / 2, share + 0.7 * short[part]));
    const sum = raised.reduce((total, share) => total + share);
    asked = raised.map((share) => share / sum);
  }
  return best.placement;
}
