import type { PairSimilarity } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import type { Graph } from './graph.ts';

/** Calls `visit` once for every pair at or above `threshold`. A graph that does not list them all costs a new search. */
export async function visitPairs(
  graph: Graph,
  search: PairSimilarity,
  threshold: number,
  job: Job,
  visit: (first: number, second: number, similarity: number) => void,
): Promise<void> {
  if (graph.crowds) {
    for await (const { first, second, similarity } of search.pairs(threshold, job)) {
      for (let i = 0; i < first.length; i++) visit(first[i], second[i], similarity[i]);
    }
    return;
  }
  const { start, neighbour, similarity } = graph;
  const least = Math.fround(threshold);
  for (let record = 0; record + 1 < start.length; record++) {
    for (let edge = start[record]; edge < start[record + 1] && neighbour[edge] < record; edge++) {
      if (similarity[edge] >= least) visit(neighbour[edge], record, similarity[edge]);
    }
  }
}
