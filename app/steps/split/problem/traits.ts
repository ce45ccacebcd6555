// What a representative split evens out besides the labels: having no neighbour, and size.
import { DROPPED } from '../../../dataset/assignment.ts';
import type { PairSimilarity } from '../../../dataset/similarity.ts';
import type { Graph } from '../../neighbours/graph.ts';
import { isRepresentative, type SplitContext } from '../options.ts';
import { quantilesOf } from './classes.ts';
import type { Problem, Trait } from './problem.ts';

const SIZE_CLASSES = 4;

/** For each record that `split` has not dropped, 1 if no other such record is its neighbour. The rest get -1. */
export function isolationOf(graph: Graph, threshold: number, split: Uint8Array): Int32Array {
  const { start, neighbour, similarity, crowds } = graph;
  const least = Math.fround(threshold);
  const crowded = new Set(crowds?.filter((crowd, record) => crowd !== record));
  return new Int32Array(split.length).map((_, record) => {
    if (split[record] === DROPPED) return -1;
    for (let edge = start[record]; edge < start[record + 1]; edge++) {
      if (similarity[edge] >= least && split[neighbour[edge]] !== DROPPED) return 0;
    }
    return Number(!crowded.has(crowds?.[record] ?? -1));
  });
}

/** The problem with its traits, if the recipe asks for a representative split. */
export async function withTraits(
  { recipe, job }: SplitContext,
  problem: Problem,
  similarity: PairSimilarity,
  graph: Graph,
  threshold: number,
): Promise<Problem> {
  if (!isRepresentative(recipe.split)) return problem;
  const { split } = problem.start;
  const traits: Trait[] = [
    { classes: 2, codes: isolationOf(graph, threshold, split), slack: 0.02, price: 2, weight: 1 },
  ];
  const sizes = await similarity.size?.of(job);
  if (sizes) {
    const kept = Float64Array.from(sizes, (size, record) => (split[record] === DROPPED ? NaN : size));
    traits.push({ classes: SIZE_CLASSES, codes: quantilesOf(kept, SIZE_CLASSES), slack: 0.03, price: 1, weight: 0.25 });
  }
  return { ...problem, traits };
}
