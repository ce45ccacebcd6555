import type { Job } from '../../../runtime/job.ts';
import type { Random } from '../../../runtime/random.ts';
import { FREE } from '../problem/problem.ts';
import { anneal } from './anneal.ts';
import { coarsen, type Level } from './coarsen.ts';
import type { Mesh } from './mesh.ts';
import type { Demand } from './quota.ts';
import { dropCosts, Separator } from './separator.ts';

// Effort is counted in steps, never in time, so that every machine reaches the same cut.
const FIRST_CUT = { sweeps: 200, heat: 0.4, firmness: 0.02 };
const FINER_CUT = { sweeps: 12, heat: 0.05, firmness: 0.05 };
const LAST_OF_FIRST = { sweeps: 40, heat: 0.1, firmness: 0.05 };
const SEPARATOR_SWEEPS = 30;
const SEPARATOR_HEAT = 0.5;
/** A short border is swept more often, until about this many vertices have been tried. */
const SEPARATOR_STEPS = 10_000;
const TOUCH_UP_SWEEPS = 20;
const TOUCH_UP_HEAT = 0.15;
/** A small mesh is cut several times over, with about the work that one of this many edges takes. */
const EDGES_IN_ALL_ATTEMPTS = 300_000;
const MOST_ATTEMPTS = 12;
/** The smallest split is made of at least this many vertices of the mesh on which first cuts are compared. */
const PIECES = 16;
/** The first cut is tried with pieces of several sizes: fine ones suit a tangle, and coarse ones a chain. */
const FIRST_CUTS = [PIECES, PIECES, PIECES, 6, 3, 1.5];

/**
 * Gives each vertex a split, or drops it, so that no edge joins two splits. A multilevel search finds where the
 * mesh is thin, and the vertices on that border are then traded one by one. `mesh.strength` is filled in here.
 */
export function cutMesh(
  mesh: Mesh,
  demand: Demand,
  smallestGoal: number,
  random: Random,
  job: Job,
  mostAttempts = MOST_ATTEMPTS,
): Uint8Array {
  weighEdges(mesh);
  const attempts = Math.min(mostAttempts, Math.ceil(EDGES_IN_ALL_ATTEMPTS / Math.max(1, mesh.neighbour.length)));
  let best: { parts: Uint8Array; cost: number } = { parts: mesh.pinned, cost: Infinity };
  for (let attempt = 0; attempt < attempts && best.cost > 0; attempt++) {
    const parts = cutEdges(mesh, demand, smallestGoal, random, job);
    const separator = new Separator(mesh, parts, demand);
    const sweeps = Math.max(SEPARATOR_SWEEPS, Math.ceil(SEPARATOR_STEPS / Math.max(10, separator.quota.dropped)));
    separator.refine(sweeps, SEPARATOR_HEAT, random);
    const cost = separator.quota.dropped + separator.quota.penalty();
    if (cost < best.cost) best = { parts, cost };
  }
  return best.parts;
}

/** Moves the borders of a finished cut a little, to meet a demand that has changed. */
export function touchUp(mesh: Mesh, parts: Uint8Array, demand: Demand, random: Random): Uint8Array {
  const moved = parts.slice();
  new Separator(mesh, moved, demand).refine(TOUCH_UP_SWEEPS, TOUCH_UP_HEAT, random);
  return moved;
}

/** Dropping a vertex cuts all its edges at once, so an edge costs its share of the cheaper end. */
function weighEdges(mesh: Mesh): void {
  const { start, neighbour, strength, pinned } = mesh;
  const share = dropCosts(mesh);
  for (let vertex = 0; vertex < pinned.length; vertex++) {
    share[vertex] = Math.min(pinned.length, share[vertex] / (start[vertex + 1] - start[vertex]));
  }
  for (let vertex = 0; vertex < pinned.length; vertex++) {
    const own = share[vertex];
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const other = share[neighbour[edge]];
      strength[edge] = own < other ? own : other;
    }
  }
}

function cutEdges(mesh: Mesh, demand: Demand, smallestGoal: number, random: Random, job: Job): Uint8Array {
  const levels = coarsen(mesh, Math.max(1, smallestGoal / PIECES), random);
  const base = levels[levels.length - 1].mesh;
  const largest = demand.shares.indexOf(Math.max(...demand.shares));
  let best = { parts: base.pinned, cost: Infinity };
  for (const pieces of FIRST_CUTS) {
    job.check();
    const limit = smallestGoal / pieces;
    const further = pieces < PIECES ? coarsen(base, limit, random, limit) : [];
    const coarsest = further.at(-1)?.mesh ?? base;
    const first = coarsest.pinned.map((part) => (part === FREE ? largest : part));
    anneal(coarsest, first, demand, FIRST_CUT, random);
    const parts = uncoarsen(further, first, demand, random, job);
    const cost = anneal(base, parts, demand, LAST_OF_FIRST, random);
    if (cost < best.cost) best = { parts, cost };
  }
  return uncoarsen(levels, best.parts, demand, random, job);
}

/** Carries the splits of the last level down to the mesh under the first, improving them on the way. */
function uncoarsen(levels: Level[], coarsest: Uint8Array, demand: Demand, random: Random, job: Job): Uint8Array {
  let parts = coarsest;
  for (let level = levels.length - 1; level >= 0; level--) {
    job.check();
    const { clusterOf } = levels[level];
    const coarse = parts;
    parts = new Uint8Array(clusterOf.length).map((_, vertex) => coarse[clusterOf[vertex]]);
    if (level > 0) anneal(levels[level - 1].mesh, parts, demand, FINER_CUT, random);
  }
  return parts;
}
