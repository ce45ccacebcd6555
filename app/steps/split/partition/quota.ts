import { DROPPED } from '../../../dataset/assignment.ts';
import type { Trait } from '../problem/problem.ts';
import { SIZE_TOLERANCE } from '../problem/targets.ts';

/** The most records that are dropped to bring one more into a split that is too small. */
const SIZE_PRICE = 8;
/** Slack is what a cut saves records with. With both at their limits, a class's share is still within a tenth. */
const SIZE_SLACK = 0.045;
const CLASS_SLACK = 0.04;

/** By how many records a random draw could well miss a class's goal. No split need be more like the whole than that. */
export function chanceMiss(goal: number, inClass: number, all: number): number {
  return 1.5 * Math.sqrt(goal * (1 - inClass / Math.max(1, all)));
}

/** What the splits of a mesh must hold. Rows of numbers are as in `Mesh.load`. */
export interface Demand {
  /** Each split's share of what is not in a full split. It is 0 for those that take no free record. */
  shares: number[];
  /** The records outside the mesh, in small clusters that can fill any gap afterwards. */
  ballast: Float64Array;
  /** For each split, the records outside the mesh that are pinned to it. */
  settled: Float64Array;
  /** The terms of the last numbers of a row, which count the classes of traits and not of a label. */
  traits: Pick<Trait, 'slack' | 'price'>[];
}

/**
 * Counts what each split holds, and prices, in dropped records, what the ballast could not make up for. Only
 * shortfalls cost anything, against goals that stand still between calls of `aim`: so it never pays to drop a record
 * merely because its split is too large.
 */
export class Quota {
  readonly open: number[];
  private readonly width: number;
  private readonly firstTrait: number;
  private readonly held: Float64Array;
  private readonly least: Float64Array;
  private readonly leastElsewhere: Float64Array;
  private readonly price: Float64Array;

  constructor(
    private readonly demand: Demand,
    private readonly load: Float64Array,
    parts: Uint8Array,
  ) {
    this.open = demand.shares.flatMap((share, part) => (share > 0 ? [part] : []));
    this.width = demand.ballast.length;
    this.firstTrait = this.width - demand.traits.length;
    this.held = new Float64Array((DROPPED + 1) * this.width);
    this.held.set(demand.settled);
    this.least = new Float64Array(demand.settled.length);
    this.leastElsewhere = new Float64Array(demand.settled.length);
    this.price = new Float64Array(this.width);
    for (let vertex = 0; vertex < parts.length; vertex++) {
      for (let i = 0; i < this.width; i++) this.held[parts[vertex] * this.width + i] += load[vertex * this.width + i];
    }
    this.aim();
  }

  get dropped(): number {
    return this.held[DROPPED * this.width];
  }

  /** Sets the goals from what is kept now. */
  aim(): void {
    const { width, open, held, demand } = this;
    const kept = demand.ballast.map((ballast, i) => open.reduce((sum, part) => sum + held[part * width + i], ballast));
    for (let i = 0; i < width; i++) {
      const trait = demand.traits[i - this.firstTrait] as Demand['traits'][number] | undefined;
      // A record of a rare class is worth more, since it moves that class's share further.
      this.price[i] =
        trait?.price ?? (i === 0 ? SIZE_PRICE : Math.min(SIZE_PRICE, (2 * kept[0]) / Math.max(1, kept[i])));
      for (const part of open) {
        const goal = demand.shares[part] * kept[i];
        let slack = i === 0 ? Math.min(SIZE_SLACK * goal, 0.9 * SIZE_TOLERANCE * kept[0]) : CLASS_SLACK * goal;
        if (trait) slack = Math.max(trait.slack * demand.shares[part] * kept[0], chanceMiss(goal, kept[i], kept[0]));
        this.least[part * width + i] = Math.min(Math.floor(goal), Math.ceil(goal - slack));
        if (i === 0) this.least[part * width] ||= 1;
        this.leastElsewhere[part * width + i] = kept[i] - Math.max(Math.ceil(goal), Math.floor(goal + slack));
      }
    }
  }

  move(vertex: number, from: number, to: number): void {
    const { width, held, load } = this;
    for (let i = 0; i < width; i++) {
      held[from * width + i] -= load[vertex * width + i];
      held[to * width + i] += load[vertex * width + i];
    }
  }

  penalty(): number {
    const { width, open, held, least, leastElsewhere } = this;
    let penalty = 0;
    for (let i = 0; i < width; i++) {
      const ballast = this.demand.ballast[i];
      let total = ballast;
      let wanting = 0;
      for (let j = 0; j < open.length; j++) {
        const at = open[j] * width + i;
        total += held[at];
        if (held[at] < least[at]) wanting += least[at] - held[at];
      }
      let short = wanting > ballast ? wanting - ballast : 0;
      for (let j = 0; j < open.length; j++) {
        const at = open[j] * width + i;
        const elsewhere = total - held[at] - (i === 0 ? this.owed(open[j]) : 0);
        if (elsewhere < leastElsewhere[at]) short += leastElsewhere[at] - elsewhere;
      }
      penalty += this.price[i] * short;
    }
    return penalty;
  }

  /** The records that a split must still have room for, to reach its share of each class. */
  private owed(part: number): number {
    let owed = 0;
    for (let at = part * this.width + 1; at < part * this.width + this.firstTrait; at++) {
      if (this.held[at] < this.least[at]) owed += this.least[at] - this.held[at];
    }
    return owed;
  }
}
