import { DROPPED } from '../../dataset/assignment.ts';
import type { Groups } from '../../dataset/similarity.ts';
import type { Graph } from '../../neighbours/graph.ts';
import { UnionFind } from '../../neighbours/unionFind.ts';
import type { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { balance } from '../balance.ts';
import { openShares } from '../deal.ts';
import { coreOf, costOf, recordLoads } from '../partition/core.ts';
import { cutMesh } from '../partition/cut.ts';
import { linksOf } from '../partition/links.ts';
import type { Links } from '../partition/mesh.ts';
import { copyOf, drop, FREE, type Placement, type Problem } from '../problem.ts';
import { dropOverlaps } from '../spans/overlaps.ts';
import { joinGroups, pinConflict, spread, type Units, unitsOf } from '../units.ts';

/** A cluster up to this share of the smallest split is never cut: such clusters are enough to even out sizes. */
const SMALL_CLUSTER = 0.25;

export interface Neighbours {
  graph: Graph;
  threshold: number;
  /** Groups whose kept records must also stay together. */
  groups?: Groups;
}

/**
 * No two neighbours in different splits. Connected clusters are placed whole if that gives the sizes and label
 * shares; otherwise the large ones are cut, at the cost of as few records as can be found.
 */
export function placeApart(problem: Problem, { graph, threshold, groups }: Neighbours, job: Job): Placement {
  const { names, shares, full, families, cutFrom, seed } = problem;
  const placement = copyOf(problem.start);
  const { split } = placement;
  const inseparable = joinGroups(split, families, graph.crowds);
  for (const [together, bond] of [
    [inseparable, families ? 'are mates' : 'are in one crowd of near-identical records'],
    [groups, 'are in one group'],
  ] as const) {
    if (!together) continue;
    const units = unitsOf(split, together, names, bond);
    spread(units, units.pinned, split);
  }
  let links = linksOf(graph, threshold, split, groups, cutFrom);
  const pinned = split.slice();
  if (clearAroundPins(links, placement, problem)) links = linksOf(graph, threshold, split, groups, cutFrom);

  const components = componentsOf(links, split.length);
  const clusters = joinGroups(split, components, inseparable) ?? components;
  const units = unitsOf(split.map((part) => (part === DROPPED ? DROPPED : FREE)), clusters, names, '');
  const torn = pinUnits(units, split);
  const kept = units.size.reduce((sum, size) => sum + size, 0);
  const open = openShares(shares, full);
  const smallest = kept * Math.min(...open.filter((share) => share > 0));
  const loads = recordLoads(problem);

  const fill = (start: Placement, groupsLeft: Groups): Placement => {
    const filled = copyOf(start);
    const left = unitsOf(start.split, groupsLeft, names, 'are in one cluster');
    spread(left, balance(left, problem, seededRandom(seed), job), filled.split);
    if (cutFrom) dropOverlaps(cutFrom, filled, pinned, names, 'overlap');
    return filled;
  };

  const largest = units.size.reduce((most, size) => Math.max(most, size), 0);
  const large = (unit: number): boolean => torn.has(unit) || units.size[unit] > Math.max(1, SMALL_CLUSTER * smallest);
  const mayFit = torn.size === 0 && largest <= kept * (Math.max(...open) + 0.01);
  let whole = mayFit ? fill(placement, clusters) : undefined;
  if (whole && costOf(whole.split, loads, open).penalty === 0) return whole;

  const inCore = (record: number): boolean => units.of[record] >= 0 && large(units.of[record]);
  const { mesh, demand, vertexOf } = coreOf({ links, split, inCore, inseparable, loads, shares: open, units });
  if (mesh.pinned.length === 0) return whole ?? fill(placement, clusters);
  const parts = cutMesh(mesh, demand, smallest, seededRandom(seed, 1), job);
  const afterCut = copyOf(placement);
  for (let record = 0; record < split.length; record++) {
    if (vertexOf[record] < 0) continue;
    if (parts[vertexOf[record]] === DROPPED) drop(afterCut, record, 'bridge');
    else afterCut.split[record] = parts[vertexOf[record]];
  }
  const cut = fill(afterCut, clusters.map((cluster, record) => (vertexOf[record] < 0 ? cluster : -1)));
  const cost = costOf(cut.split, loads, open);
  if (torn.size === 0 && cost.penalty > 0) whole ??= fill(placement, clusters);
  return whole && costOf(whole.split, loads, open).total <= cost.total ? whole : cut;
}

/**
 * Refuses neighbours that are pinned apart, and drops those of a record that is pinned to a full split. Returns
 * whether it dropped any.
 */
function clearAroundPins({ start, neighbour }: Links, placement: Placement, { names, full, shares }: Problem): boolean {
  const { split } = placement;
  let dropped = false;
  for (let record = 0; record < split.length; record++) {
    const part = split[record];
    if (part >= FREE) continue;
    for (let edge = start[record]; edge < start[record + 1]; edge++) {
      const other = neighbour[edge];
      if (other >= split.length || split[other] === part || split[other] === DROPPED) continue;
      if (split[other] !== FREE) throw pinConflict(record, other, split, names, 'are neighbours');
      if (!full[part] && shares[part] > 0) continue;
      drop(placement, other, 'nearPinned');
      dropped = true;
    }
  }
  return dropped;
}

function componentsOf({ start, neighbour }: Links, records: number): Groups {
  const sets = new UnionFind(start.length - 1);
  for (let vertex = 0; vertex + 1 < start.length; vertex++) {
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      if (neighbour[edge] < vertex) sets.join(neighbour[edge], vertex);
    }
  }
  return sets.roots().subarray(0, records);
}

/** Pins each unit as its records are. Returns those whose pins disagree, which must be cut. */
function pinUnits({ of, pinned }: Units, split: Uint8Array): Set<number> {
  const torn = new Set<number>();
  for (let record = 0; record < split.length; record++) {
    if (split[record] >= FREE) continue;
    if (pinned[of[record]] !== FREE && pinned[of[record]] !== split[record]) torn.add(of[record]);
    pinned[of[record]] = split[record];
  }
  return torn;
}
