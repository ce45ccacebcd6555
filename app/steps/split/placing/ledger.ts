import { membersOf } from '../../neighbours/groups.ts';
import type { Classes } from '../problem/classes.ts';
import type { Trait } from '../problem/problem.ts';
import { SIZE_TOLERANCE } from '../problem/targets.ts';
import { type Units } from '../problem/units.ts';

/** Sizes come first: within `slack` of all records they trade with labels by `weight`, and beyond it outweigh them. */
export interface Strictness {
  slack: number;
  weight: number;
}

export const STRICT: Strictness = { slack: SIZE_TOLERANCE / 2, weight: 50 };
/** After a cut, which has spent the tolerance on keeping records. */
export const LENIENT: Strictness = { slack: 0.9 * SIZE_TOLERANCE, weight: 2 };

const WALL = 1e7;
const EMPTY = 1e9;

/** For each unit, how many of its records are in each class of each label. The classes are numbered in one row. */
export interface Contents {
  start: Uint32Array;
  kind: Uint32Array;
  amount: Uint32Array;
  /** For each class, its records in all, and its weight, so that every label counts alike. */
  total: Float64Array;
  weight: Float64Array;
}

export function contentsOf({ of, size }: Units, proper: Classes[], traits: Trait[] = []): Contents {
  const labels = [
    ...proper.map(({ classes, codes }) => ({ classes: classes.length, codes, among: proper.length })),
    ...traits.map(({ classes, codes, weight }) => ({ classes, codes, among: 1 / weight })),
  ];
  const offsets = [0];
  for (const { classes } of labels) offsets.push(offsets[offsets.length - 1] + classes);
  const total = new Float64Array(offsets[labels.length]);
  const start = new Uint32Array(size.length + 1);
  let capacity = 0;
  for (let unit = 0; unit < size.length; unit++) capacity += Math.min(size[unit] * labels.length, total.length);
  const kind = new Uint32Array(capacity);
  const amount = new Uint32Array(capacity);

  if (labels.length > 0) {
    const members = membersOf(of, size.length).member;
    const slot = new Int32Array(total.length).fill(-1);
    for (let unit = 0, member = 0, next = 0; unit < size.length; unit++) {
      const first = next;
      for (const end = member + size[unit]; member < end; member++) {
        for (let label = 0; label < labels.length; label++) {
          const code = labels[label].codes[members[member]];
          if (code < 0) continue;
          const its = offsets[label] + code;
          if (slot[its] < first) kind[(slot[its] = next++)] = its;
          amount[slot[its]]++;
          total[its]++;
        }
      }
      start[unit + 1] = next;
    }
  }

  const weight = new Float64Array(total.length);
  labels.forEach(({ among }, label) => {
    const present = total.subarray(offsets[label], offsets[label + 1]).filter((count) => count > 0).length;
    weight.fill(1 / (Math.max(1, present) * among), offsets[label], offsets[label + 1]);
  });
  return { start, kind, amount, total, weight };
}

/** What each split holds against what it should, and the cost of the difference. */
export class Ledger {
  private readonly sizes: Float64Array;
  private readonly records: number;
  /** By class, then split: the records above the goal, and the cost of one such record squared. */
  private readonly excess: Float64Array;
  private readonly price: Float64Array;

  constructor(
    private readonly size: Uint32Array,
    private readonly contents: Contents,
    private readonly goals: number[],
    private readonly open: number[],
    readonly parts: Uint8Array,
    private readonly strictness: Strictness,
  ) {
    const { start, kind, amount, total, weight } = contents;
    const width = goals.length;
    this.sizes = new Float64Array(width);
    this.excess = new Float64Array(total.length * width);
    this.price = new Float64Array(total.length * width);
    for (let unit = 0; unit < size.length; unit++) {
      this.sizes[parts[unit]] += size[unit];
      for (let i = start[unit]; i < start[unit + 1]; i++) this.excess[kind[i] * width + parts[unit]] += amount[i];
    }
    this.records = open.reduce((sum, part) => sum + goals[part], 0);
    for (let its = 0; its < total.length; its++) {
      const available = open.reduce((sum, part) => sum + this.excess[its * width + part], 0);
      for (const part of open) {
        // A rare class is owed one record in every split, if it has that many.
        const goal = Math.max((available * goals[part]) / this.records, available >= open.length ? 1 : 0);
        this.excess[its * width + part] -= goal;
        this.price[its * width + part] = weight[its] / (Math.max(1, goal) * Math.max(1, goal));
      }
    }
  }

  /** The change in the cost of the labels if `unit` went to `to`. */
  labelChange(unit: number, to: number): number {
    const { excess, price } = this;
    const { start, kind, amount } = this.contents;
    const from = this.parts[unit];
    let change = 0;
    for (let i = start[unit]; i < start[unit + 1]; i++) {
      const row = kind[i] * this.sizes.length;
      const gained = price[row + to] * (amount[i] + 2 * excess[row + to]);
      change += amount[i] * (gained + price[row + from] * (amount[i] - 2 * excess[row + from]));
    }
    return change;
  }

  /** The change in the cost of the sizes if `records` went from one split to another. */
  sizeChange(from: number, to: number, records: number): number {
    const { sizes } = this;
    const left = this.sizeCost(from, sizes[from] - records) - this.sizeCost(from, sizes[from]);
    return left + (this.sizeCost(to, sizes[to] + records) - this.sizeCost(to, sizes[to]));
  }

  move(unit: number, to: number): void {
    const { start, kind, amount } = this.contents;
    const from = this.parts[unit];
    for (let i = start[unit]; i < start[unit + 1]; i++) {
      this.excess[kind[i] * this.sizes.length + from] -= amount[i];
      this.excess[kind[i] * this.sizes.length + to] += amount[i];
    }
    this.sizes[from] -= this.size[unit];
    this.sizes[to] += this.size[unit];
    this.parts[unit] = to;
  }

  cost(): number {
    const labels = this.excess.reduce((sum, excess, i) => sum + this.price[i] * excess * excess, 0);
    return this.open.reduce((sum, part) => sum + this.sizeCost(part, this.sizes[part]), labels);
  }

  private sizeCost(part: number, size: number): number {
    const goal = this.goals[part];
    const miss = Math.abs(size - goal);
    const relative = miss / Math.max(1, goal);
    const beyond = Math.max(0, miss / this.records - this.strictness.slack);
    return this.strictness.weight * relative * relative + WALL * beyond * beyond + (size === 0 && goal > 0 ? EMPTY : 0);
  }
}
