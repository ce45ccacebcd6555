import type { Job } from '../../runtime/job.ts';
import type { Random } from '../../runtime/random.ts';
import { FREE } from '../problem.ts';
import { anneal } from './anneal.ts';
import { coarsen } from './coarsen.ts';
import type { Mesh } from './mesh.ts';
import type { Demand } from './quota.ts';
import { dropCosts, Separator } from './separator.ts';

// Effort is counted in steps, never in time, so that every machine reaches the same cut.
const FIRST_CUT = { sweeps: 200, heat: 0.4, firmness: 0.02 };
const FINER_CUT = { sweeps: 12, heat: 0.05, firmness: 0.05 };
const FIRST_CUTS = 4;
const SEPARATOR_SWEEPS = 30;
const SEPARATOR_HEAT = 0.5;
const TOUCH_UP_SWEEPS = 20;
const TOUCH_UP_HEAT = 0.15;
/** A small mesh is cut several times over, with about the work that one of this many edges takes. */
const EDGES_IN_ALL_ATTEMPTS = 300_000;
const MOST_ATTEMPTS = 8;
/** The smallest split is made of at least this many of the coarsest vertices. */
const PIECES = 16;

/**
 * Gives each vertex a split, or drops it, so that no edge joins two splits. A multilevel search finds where the
 * mesh is thin, and the vertices on that border are then traded one by one. `mesh.strength` is filled in here.
 */
export function cutMesh(mesh: Mesh, demand: Demand, smallestGoal: number, random: Random, job: Job): Uint8Array {
  weighEdges(mesh);
  const attempts = Math.min(MOST_ATTEMPTS, Math.ceil(EDGES_IN_ALL_ATTEMPTS / Math.max(1, mesh.neighbour.length)));
  let best: { parts: Uint8Array; cost: number } = { parts: mesh.pinned, cost: Infinity };
  for (let attempt = 0; attempt < attempts && best.cost > 0; attempt++) {
    const parts = cutEdges(mesh, demand, smallestGoal, random, job);
    const separator = new Separator(mesh, parts, demand);
    separator.refine(SEPARATOR_SWEEPS, SEPARATOR_HEAT, random);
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
  const coarsest = levels[levels.length - 1].mesh;
  const largest = demand.shares.indexOf(Math.max(...demand.shares));
  let best = { parts: coarsest.pinned, cost: Infinity };
  for (let i = 0; i < FIRST_CUTS; i++) {
    job.check();
    const parts = coarsest.pinned.map((part) => (part === FREE ? largest : part));
    const cost = anneal(coarsest, parts, demand, FIRST_CUT, random);
    if (cost < best.cost) best = { parts, cost };
  }

  let { parts } = best;
  for (let level = levels.length - 1; level >= 0; level--) {
    job.check();
    const { clusterOf } = levels[level];
    const coarse = parts;
    parts = new Uint8Array(clusterOf.length).map((_, vertex) => coarse[clusterOf[vertex]]);
    if (level > 0) anneal(levels[level - 1].mesh, parts, demand, FINER_CUT, random);
  }
  return parts;
}
