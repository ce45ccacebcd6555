import type { Pairs } from '../../../dataset/similarity.ts';

/** One of `count` parts of a search that together find every pair once. */
export interface Share {
  index: number;
  count: number;
}

/** Collects the pairs that reach a floor. */
export class Found {
  private readonly first: number[] = [];
  private readonly second: number[] = [];
  private readonly similarity: number[] = [];

  constructor(private readonly floor: number) {}

  offer(a: number, b: number, similarity: number): void {
    if (Math.fround(similarity) < Math.fround(this.floor)) return;
    this.first.push(Math.min(a, b));
    this.second.push(Math.max(a, b));
    this.similarity.push(similarity);
  }

  get pairs(): Pairs {
    return {
      first: Uint32Array.from(this.first),
      second: Uint32Array.from(this.second),
      similarity: Float32Array.from(this.similarity),
    };
  }
}

/** Consecutive ranks: `end` is not included. */
export interface Run {
  start: number;
  end: number;
}

/** Cuts a run into shorter ones, each closed as soon as its ranks cost `budget`. */
export function cut({ start, end }: Run, budget: number, cost: (rank: number) => number): Run[] {
  const runs = [];
  for (let rank = start, spent = 0; rank < end; rank++) {
    spent += cost(rank);
    if (spent < budget && rank < end - 1) continue;
    runs.push({ start, end: rank + 1 });
    start = rank + 1;
    spent = 0;
  }
  return runs;
}

export function shareOf(runs: Run[], { index, count }: Share): Run[] {
  return runs.filter((_, i) => i % count === index);
}
