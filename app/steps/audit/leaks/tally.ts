import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import { hasFolds, TRAIN } from '../../split/problem/targets.ts';

const WORST_PAIRS = 20;

/** Counts the pairs of neighbours that an assignment parts, whatever makes them neighbours. */
export class Tally {
  /** By the lower split, then the higher. */
  readonly pairs: number[][];
  /** For each record, whether it is held out and has a neighbour in train or, with folds, in another fold. */
  readonly exposed: Uint8Array;
  readonly worst: { first: number; second: number; similarity: number }[] = [];
  private readonly folds: boolean;

  constructor(readonly assignment: Assignment) {
    this.pairs = assignment.names.map(() => assignment.names.map(() => 0));
    this.exposed = new Uint8Array(assignment.split.length);
    this.folds = hasFolds(assignment.names);
  }

  /** Whether a model that is tested on `held` is trained on `other`. */
  private trainsOn(held: number, other: number): boolean {
    return held !== other && (this.folds || other === TRAIN);
  }

  /** Whether a model that is tested on `held` is trained on any of some records, of which `sizes` are in each split. */
  isSeen(held: number, sizes: number[]): boolean {
    return sizes.some((size, other) => size > 0 && this.trainsOn(held, other));
  }

  /**
   * Counts the pairs of a group with all its neighbours, both given as their records in each split. Every group must
   * meet its own. Returns for each split whether the group's records there are exposed.
   */
  meet(own: number[], near: number[]): boolean[] {
    for (let a = 0; a < own.length; a++) for (let b = 0; b < a; b++) this.count(a, b, own[a] * near[b]);
    return own.map((_, part) => this.isSeen(part, near));
  }

  count(a: number, b: number, pairs: number): void {
    if (a !== b) this.pairs[Math.min(a, b)][Math.max(a, b)] += pairs;
  }

  /** Notes that two records are neighbours, without counting the pair. Returns whether they are parted. */
  witness(a: number, b: number, similarity: number): boolean {
    const { split } = this.assignment;
    if (split[a] === split[b] || split[a] === DROPPED || split[b] === DROPPED) return false;
    if (this.trainsOn(split[a], split[b])) this.exposed[a] = 1;
    if (this.trainsOn(split[b], split[a])) this.exposed[b] = 1;
    if (split[a] > split[b]) this.rank(a, b, similarity);
    else this.rank(b, a, similarity);
    return true;
  }

  add(a: number, b: number, similarity: number): void {
    if (this.witness(a, b, similarity)) this.count(this.assignment.split[a], this.assignment.split[b], 1);
  }

  /** Ties go to the lower indices, so that the list does not depend on the order in which pairs come. */
  private rank(first: number, second: number, similarity: number): void {
    const { worst } = this;
    let place = worst.length;
    for (; place > 0; place--) {
      const above = worst[place - 1];
      const order = above.similarity - similarity || first - above.first || second - above.second;
      if (order === 0) return;
      if (order > 0) break;
    }
    if (place === WORST_PAIRS) return;
    worst.splice(place, 0, { first, second, similarity });
    worst.length = Math.min(worst.length, WORST_PAIRS);
  }
}

/** A tally's results, as plain data. */
export type Leaks = Pick<Tally, 'pairs' | 'exposed' | 'worst'>;

export function leaksOf({ pairs, exposed, worst }: Tally): Leaks {
  return { pairs, exposed, worst };
}

/** The leaks of two tallies that have no pair in common, with the worst pairs of the first. */
export function joinLeaks(first: Leaks, second: Leaks): Leaks {
  return {
    pairs: first.pairs.map((row, a) => row.map((count, b) => count + second.pairs[a][b])),
    exposed: first.exposed.map((exposed, record) => exposed | second.exposed[record]),
    worst: first.worst,
  };
}

export function crossPairs({ pairs }: Leaks): number {
  return pairs.flat().reduce((sum, count) => sum + count);
}
