import { DROPPED } from '../../../dataset/assignment.ts';
import type { Random } from '../../../runtime/random.ts';
import { FREE } from '../problem/problem.ts';
import { leeway } from './anneal.ts';
import type { Mesh } from './mesh.ts';
import { type Demand, Quota } from './quota.ts';

/** The records lost by dropping each vertex. A pinned one cannot be dropped, nor one that only stands for a group. */
export function dropCosts({ load, width, pinned }: Mesh): Float64Array {
  const costs = new Float64Array(pinned.length);
  for (let vertex = 0; vertex < costs.length; vertex++) {
    costs[vertex] = pinned[vertex] === FREE && load[vertex * width] > 0 ? load[vertex * width] : Infinity;
  }
  return costs;
}

/** The dropped vertices of a mesh. No edge ever joins two splits, whatever is done to it. */
export class Separator {
  readonly quota: Quota;
  private readonly cost: Float64Array;
  private readonly members: Uint32Array;
  private count = 0;
  private readonly position: Uint32Array;
  private readonly evicted: Uint32Array;
  private penalty = 0;

  /** Covers the edges that `parts` cuts, with the vertices that cover the most first. Changes `parts` in place. */
  constructor(
    private readonly mesh: Mesh,
    private readonly parts: Uint8Array,
    private readonly demand: Demand,
  ) {
    this.quota = new Quota(demand, mesh.load, parts);
    this.cost = dropCosts(mesh);
    this.members = new Uint32Array(parts.length);
    this.position = new Uint32Array(parts.length);
    this.evicted = new Uint32Array(parts.length);

    const border = [];
    for (let vertex = 0; vertex < parts.length; vertex++) {
      if (parts[vertex] === DROPPED) this.members[(this.position[vertex] = this.count++)] = vertex;
      const cut = parts[vertex] !== DROPPED && this.cost[vertex] < Infinity ? this.cutEdges(vertex) : 0;
      if (cut > 0) border.push({ vertex, worth: cut / this.cost[vertex] });
    }
    border.sort((a, b) => b.worth - a.worth);
    for (const { vertex } of border) if (this.cutEdges(vertex) > 0) this.put(vertex, DROPPED);
  }

  /** Simulated annealing. A move takes a vertex into a split, and drops its neighbours that are in others. */
  refine(sweeps: number, heat: number, random: Random): void {
    const { start, neighbour } = this.mesh;
    const { parts, quota } = this;
    const anyPart = (): number => quota.open[Math.floor(random() * quota.open.length)];
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const temperature = heat * (1 - sweep / sweeps);
      quota.aim();
      this.penalty = quota.penalty();
      for (let i = 0; i < this.count; i++) {
        const vertex = this.members[i];
        const to = parts[neighbour[start[vertex] + Math.floor(random() * (start[vertex + 1] - start[vertex]))]];
        this.attempt(vertex, to === DROPPED ? anyPart() : to, temperature * leeway(random));
      }
      // A split that is too small may need a new piece, away from any border.
      for (let i = 0; i < parts.length / 50 && this.penalty > 0; i++) {
        const vertex = Math.floor(random() * parts.length);
        if (this.cost[vertex] < Infinity) this.attempt(vertex, anyPart(), 0);
      }
    }
    this.restoreNeedless();
    quota.aim();
  }

  private attempt(vertex: number, to: number, allowed: number): void {
    const { parts, cost, quota, evicted } = this;
    const { start, neighbour } = this.mesh;
    const from = parts[vertex];
    if (from === to || this.demand.shares[to] === 0) return;
    let margin = allowed + this.penalty + (from === DROPPED ? cost[vertex] : 0);
    let count = 0;
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const other = neighbour[edge];
      if (parts[other] === to || parts[other] === DROPPED) continue;
      margin -= cost[other];
      if (margin < 0) return;
      evicted[count++] = other;
    }
    quota.move(vertex, from, to);
    for (let i = 0; i < count; i++) quota.move(evicted[i], parts[evicted[i]], DROPPED);
    const after = quota.penalty();
    quota.move(vertex, to, from);
    for (let i = 0; i < count; i++) quota.move(evicted[i], DROPPED, parts[evicted[i]]);
    if (after > margin) return;
    this.penalty = after;
    this.put(vertex, to);
    for (let i = 0; i < count; i++) this.put(evicted[i], DROPPED);
  }

  /** Afterwards every dropped vertex has neighbours in two splits, or in a full one. */
  private restoreNeedless(): void {
    const { start, neighbour } = this.mesh;
    for (const vertex of this.members.slice(0, this.count)) {
      const around = new Set<number>();
      for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) around.add(this.parts[neighbour[edge]]);
      around.delete(DROPPED);
      const [only = this.quota.open[0]] = around;
      if (around.size <= 1 && this.demand.shares[only] > 0) this.put(vertex, only);
    }
  }

  private cutEdges(vertex: number): number {
    const { start, neighbour } = this.mesh;
    const { parts } = this;
    let count = 0;
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const other = parts[neighbour[edge]];
      if (other !== parts[vertex] && other !== DROPPED) count++;
    }
    return count;
  }

  private put(vertex: number, to: number): void {
    const { parts, members, position } = this;
    if (parts[vertex] === DROPPED) {
      const last = members[--this.count];
      members[(position[last] = position[vertex])] = last;
    }
    if (to === DROPPED) members[(position[vertex] = this.count++)] = vertex;
    this.quota.move(vertex, parts[vertex], to);
    parts[vertex] = to;
  }
}
