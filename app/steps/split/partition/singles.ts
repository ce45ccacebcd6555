// Divides a screen's single perturbations among the splits. A combination is kept only if all its parts are in one.
import type { Job } from '../../../runtime/job.ts';
import type { Random } from '../../../runtime/random.ts';
import { holdersOf, type Parts } from '../../neighbours/screen.ts';
import { FREE } from '../problem/problem.ts';
import { SIZE_TOLERANCE } from '../problem/targets.ts';
import { leeway } from './anneal.ts';

/** A record in the wrong split is one too many there and one too few elsewhere, so it is worth eight dropped ones. */
const PRICE_OF_A_MISS = 4;
const SLACK = 0.8 * SIZE_TOLERANCE;
/** How much sizes count as each attempt begins. A sparse screen does best with little, and a dense one needs all. */
const FIRMNESS = [0.02, 0.1, 1];
const ATTEMPTS = 6;
/** The sweeps of one attempt: as many as visit this many parts of groups, within these limits. */
const VISITS = 2e6;
const [FEWEST_SWEEPS, MOST_SWEEPS] = [20, 3000];

export interface Screen {
  parts: Parts;
  /** For each group its records. */
  weights: Uint32Array;
  /** For each single its split, or FREE. */
  pinned: Uint8Array;
  /** Zero for a split that takes no single that is free. */
  shares: number[];
}

/** Each single's split, so that the sizes are as asked and as few records are lost as simulated annealing can find. */
export function divideSingles(screen: Screen, random: Random, job: Job): Uint8Array {
  const holders = holdersOf(screen.parts).map((groups) => groups.filter((group) => screen.weights[group] > 0));
  let best = { homes: screen.pinned, cost: Infinity };
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    job.progress('Placing the perturbations', attempt, ATTEMPTS);
    const found = annealSingles(screen, holders, FIRMNESS[attempt % FIRMNESS.length], random, job);
    if (found.cost < best.cost) best = found;
  }
  return best.homes;
}

function annealSingles(screen: Screen, holders: number[][], firstFirmness: number, random: Random, job: Job) {
  const { parts, weights, pinned, shares } = screen;
  const open = [...shares.keys()].filter((part) => shares[part] > 0);
  const anyOpen = (): number => open[Math.floor(random() * open.length)];
  const homes = pinned.map((part) => (part === FREE ? anyOpen() : part));
  const free = [...holders.keys()].filter((single) => pinned[single] === FREE && holders[single].length > 0);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const sizes = shares.map(() => 0);
  parts.of.forEach(([first, ...others], group) => {
    if (others.every((single) => homes[single] === homes[first])) sizes[homes[first]] += weights[group];
  });

  /** The records with this single that `part` would hold if the single were there. */
  const heldWith = (single: number, part: number): number => {
    let held = 0;
    for (const group of holders[single]) {
      if (parts.of[group].every((other) => other === single || homes[other] === part)) held += weights[group];
    }
    return held;
  };
  const penalty = (): number => {
    const kept = open.reduce((sum, part) => sum + sizes[part], 0);
    const miss = (part: number): number => Math.max(0, Math.abs(sizes[part] - shares[part] * kept) - SLACK * kept);
    return open.reduce((sum, part) => sum + PRICE_OF_A_MISS * miss(part) + (sizes[part] === 0 ? total : 0), 0);
  };

  const visits = holders.reduce((sum, groups) => sum + groups.length, 1);
  const sweeps = Math.min(MOST_SWEEPS, Math.max(FEWEST_SWEEPS, Math.round(VISITS / visits)));
  const heat = total / Math.max(1, free.length) / 2;
  let before = penalty();
  for (let sweep = 1; sweep <= sweeps; sweep++) {
    job.check();
    const progress = sweep / sweeps;
    const temperature = heat * (1 - progress) * (1 - progress);
    const firmness = firstFirmness + (1 - firstFirmness) * progress * progress * progress * progress;
    for (const single of free) {
      const [from, to] = [homes[single], anyOpen()];
      if (to === from) continue;
      const [lost, gained] = [heldWith(single, from), heldWith(single, to)];
      sizes[from] -= lost;
      sizes[to] += gained;
      const after = penalty();
      if (lost - gained + firmness * (after - before) <= temperature * leeway(random)) {
        homes[single] = to;
        before = after;
      } else {
        sizes[from] += lost;
        sizes[to] -= gained;
      }
    }
  }
  return { homes, cost: sizes.reduce((dropped, size) => dropped - size, total) + before };
}
