import { DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { groupCount } from '../../neighbours/groups.ts';
import { FREE, type Problem } from '../problem/problem.ts';
import type { Units } from '../problem/units.ts';
import { contract, type Links, type Mesh } from './mesh.ts';
import { chanceMiss, type Demand, Quota } from './quota.ts';

/** With more classes, or more labels, no record is dropped for their sake: whole clusters even them out as they can. */
const MOST_CLASSES = 4;
/** In dropped records, for each record by which a label's class misses its share. */
const LABEL_PRICE = 4;

/** What each record weighs, as in `Mesh.load`. */
export type Loads = Pick<Mesh, 'load' | 'width'> & Pick<Demand, 'traits'>;

export function recordLoads({ labels, traits = [], start }: Problem): Loads {
  const records = start.split.length;
  const label = labels.length === 1 && labels[0].type === 'classes' ? labels[0] : undefined;
  const columnOf = new Map<number, number>();
  for (let record = 0; label && record < records && columnOf.size <= MOST_CLASSES; record++) {
    const code = label.codes[record];
    if (code >= 0 && start.split[record] !== DROPPED && !columnOf.has(code)) columnOf.set(code, columnOf.size + 1);
  }
  if (columnOf.size > MOST_CLASSES) columnOf.clear();
  const terms = traits.flatMap(({ classes, slack, price }) =>
    Array.from({ length: classes }, () => ({ slack, price })),
  );
  const width = 1 + columnOf.size + terms.length;
  const load = new Float64Array(records * width);
  for (let record = 0; record < records; record++) {
    load[record * width] = 1;
    load[record * width + (columnOf.get(label?.codes[record] ?? -1) ?? 0)] = 1;
    let first = record * width + 1 + columnOf.size;
    for (const { classes, codes } of traits) {
      if (codes[record] >= 0) load[first + codes[record]] = 1;
      first += classes;
    }
  }
  return { load, width, traits: terms };
}

/** In dropped records: how far a finished split is from what was asked, and that together with those it drops. */
export interface Cost {
  penalty: number;
  total: number;
}

/**
 * What a split's label shares cost beyond chance, in dropped records. A cut sees the traits but at most one label, so
 * this keeps it from being chosen for a gain in them that the labels pay for.
 */
export function labelCost(split: Uint8Array, { labels, names }: Problem): number {
  let missed = 0;
  for (const { classes, codes } of labels) {
    const counts = names.map(() => new Float64Array(classes.length));
    for (const [record, code] of codes.entries())
      if (code >= 0 && split[record] !== DROPPED) counts[split[record]][code]++;
    const sizes = counts.map((row) => row.reduce((sum, count) => sum + count, 0));
    const all = sizes.reduce((sum, size) => sum + size, 0) || 1;
    for (const code of classes.keys()) {
      const inClass = counts.reduce((sum, row) => sum + row[code], 0);
      sizes.forEach((size, part) => {
        const goal = (size * inClass) / all;
        missed += Math.max(0, Math.abs(counts[part][code] - goal) - chanceMiss(goal, inClass, all));
      });
    }
  }
  return (LABEL_PRICE * missed) / Math.max(1, labels.length);
}

export function costOf(split: Uint8Array, { load, width, traits }: Loads, shares: number[]): Cost {
  const nothing = { ballast: new Float64Array(width), settled: new Float64Array(width * shares.length) };
  const quota = new Quota({ shares, traits, ...nothing }, load, split);
  const penalty = quota.penalty();
  return { penalty, total: penalty + quota.dropped };
}

export interface Whole {
  links: Links;
  split: Uint8Array;
  /** The connected clusters, and whether one may be cut. */
  units: Units;
  cuttable(unit: number): boolean;
  inseparable?: Groups;
  loads: Loads;
  shares: number[];
}

/** The clusters that may be cut, as a mesh, and what the others leave it to do. */
export function coreOf(whole: Whole): { mesh: Mesh; demand: Demand; vertexOf: Int32Array } {
  const { links, split, units, inseparable, shares } = whole;
  const { load, width, traits } = whole.loads;
  const vertexOf = new Int32Array(links.start.length - 1).fill(-1);
  const vertexOfGroup = new Int32Array(inseparable ? groupCount(inseparable) : 0).fill(-1);
  const origins: number[] = [];
  for (let record = 0; record < split.length; record++) {
    if (units.of[record] < 0 || !whole.cuttable(units.of[record])) continue;
    const group = inseparable ? inseparable[record] : -1;
    vertexOf[record] = group >= 0 && vertexOfGroup[group] >= 0 ? vertexOfGroup[group] : origins.push(record) - 1;
    if (group >= 0) vertexOfGroup[group] = vertexOf[record];
  }
  // The vertices that stand for groups follow their first member, since a pin holds for all members by now.
  for (let hub = split.length; hub < vertexOf.length; hub++) {
    const member = links.start[hub] < links.start[hub + 1] ? links.neighbour[links.start[hub]] : -1;
    if (member >= 0 && vertexOf[member] >= 0) vertexOf[hub] = origins.push(member) - 1;
  }

  const mesh: Mesh = {
    ...contract(links, vertexOf, origins.length),
    width,
    load: new Float64Array(origins.length * width),
    pinned: new Uint8Array(origins.length).map((_, vertex) => split[origins[vertex]]),
  };
  const demand = { shares, traits, ballast: new Float64Array(width), settled: new Float64Array(width * shares.length) };
  for (let record = 0; record < split.length; record++) {
    if (split[record] === DROPPED) continue;
    const part = units.pinned[units.of[record]];
    for (let i = 0; i < width; i++) {
      const amount = load[record * width + i];
      if (vertexOf[record] >= 0) mesh.load[vertexOf[record] * width + i] += amount;
      else if (part === FREE) demand.ballast[i] += amount;
      else demand.settled[part * width + i] += amount;
    }
  }
  return { mesh, demand, vertexOf };
}

/** The demand on the mesh once the other clusters have been placed as in `split`. */
export function demandLeft(
  split: Uint8Array,
  vertexOf: Int32Array,
  { load, width, traits }: Loads,
  shares: number[],
): Demand {
  const settled = new Float64Array(width * shares.length);
  for (let record = 0; record < split.length; record++) {
    if (vertexOf[record] >= 0 || split[record] === DROPPED) continue;
    for (let i = 0; i < width; i++) settled[split[record] * width + i] += load[record * width + i];
  }
  return { shares, traits, ballast: new Float64Array(width), settled };
}
