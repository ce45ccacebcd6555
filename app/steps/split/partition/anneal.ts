import type { Random } from '../../../runtime/random.ts';
import { FREE } from '../problem/problem.ts';
import type { Mesh } from './mesh.ts';
import { type Demand, Quota } from './quota.ts';

/**
 * How much worse a move may make things, at a temperature of 1: about -log2 of a uniform number. Math.log is not the
 * same to the last bit in every engine, and this is.
 */
export function leeway(random: Random): number {
  const bits = Math.floor(random() * 2 ** 32);
  const zeros = Math.clz32(bits);
  return zeros + 1 - ((bits << zeros) & 0x7fffffff) / 2 ** 31;
}

export interface Schedule {
  sweeps: number;
  /** The first temperature, as a share of the strength of a typical vertex's edges. It falls to nothing. */
  heat: number;
  /** How much the quota counts at first. It rises to 1, so that large pieces can form before sizes are exact. */
  firmness: number;
}

/** Moves vertices between splits to weaken the edges that are cut, by simulated annealing. Returns the cost reached. */
export function anneal(mesh: Mesh, parts: Uint8Array, demand: Demand, schedule: Schedule, random: Random): number {
  const { start, neighbour, strength, pinned } = mesh;
  const vertices = parts.length;
  const splits = demand.shares.length;
  const quota = new Quota(demand, mesh.load, parts);
  const { open } = quota;
  // For each vertex and split, the strength of the edges between them.
  const bond = new Float64Array(vertices * splits);
  const total = new Float64Array(vertices);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      bond[vertex * splits + parts[neighbour[edge]]] += strength[edge];
      total[vertex] += strength[edge];
    }
  }
  const typical = total.reduce((sum, value) => sum + value) / vertices;

  let penalty = quota.penalty();
  for (let sweep = 1; sweep <= schedule.sweeps; sweep++) {
    const progress = sweep / schedule.sweeps;
    const temperature = schedule.heat * typical * (1 - progress);
    const firmness = schedule.firmness + (1 - schedule.firmness) * progress * progress * progress * progress;
    for (let vertex = 0; vertex < vertices; vertex++) {
      const from = parts[vertex];
      const row = vertex * splits;
      const inside = bond[row + from] > 0.999 * total[vertex];
      if (pinned[vertex] !== FREE || (inside && penalty === 0)) continue;
      const degree = start[vertex + 1] - start[vertex];
      let to = inside ? from : parts[neighbour[start[vertex] + Math.floor(random() * degree)]];
      if (to === from) to = open[Math.floor(random() * open.length)];
      if (to === from || demand.shares[to] === 0) continue;
      const margin = temperature * leeway(random) - (bond[row + from] - bond[row + to]);
      if (margin + firmness * penalty < 0) continue;
      quota.move(vertex, from, to);
      const after = quota.penalty();
      if (firmness * (after - penalty) > margin) {
        quota.move(vertex, to, from);
        continue;
      }
      penalty = after;
      parts[vertex] = to;
      for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
        bond[neighbour[edge] * splits + from] -= strength[edge];
        bond[neighbour[edge] * splits + to] += strength[edge];
      }
    }
  }
  return total.reduce((cost, value, vertex) => cost + (value - bond[vertex * splits + parts[vertex]]) / 2, penalty);
}
