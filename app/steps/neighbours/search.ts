import type { Context } from '../../dataset/kind.ts';
import type { Pairs, PairSimilarity } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask, shared } from '../../runtime/task.ts';
import { collectAll, collectCrowded, PAIR_BUDGET } from './collect.ts';
import { type Graph, graphFrom } from './graph.ts';

const VERSION = 2;
/** Pairs below the threshold only save a later search, so with them the graph gets this share of the budget. */
const SPARE_SHARE = 0.25;

const build = defineTask('neighbours.build', (input: { blocks: Pairs[]; records: number; floor: number }) =>
  graphFrom(input.blocks, input.records, input.floor),
);

/**
 * A graph that holds the neighbours at `threshold`. It reaches down to the kind's floor, so that nearby thresholds
 * share it, unless that makes too many pairs. The pairs at or above its floor never depend on what was asked before.
 */
export async function graphOf(context: Context, similarity: PairSimilarity, threshold: number): Promise<Graph> {
  // An exhaustive search down to a lower floor found the very same pairs above this one.
  const widest = await context.stage('widest graph', similarity.key, (): Promise<{ graph?: Graph }> =>
    Promise.resolve({}),
  );
  const floor = similarity.floor(threshold);
  if (widest.graph && widest.graph.floor <= floor) return { ...widest.graph, floor };
  const graph = await searchGraph(context, similarity, threshold);
  if (similarity.exhaustive && !graph.crowds && graph.floor < (widest.graph?.floor ?? Infinity)) widest.graph = graph;
  return graph;
}

async function searchGraph(context: Context, similarity: PairSimilarity, threshold: number): Promise<Graph> {
  const records = context.dataset.length;
  const floor = similarity.floor(threshold);
  const remembered = <T>(
    name: string,
    at: number,
    compute: (job: Job) => Promise<T>,
    open: (value: T) => T,
  ): Promise<T> => {
    const key = [name, VERSION, similarity.key, records, at];
    return context.stage(name, key, async ({ job }) => open(await job.cache.remember(key, () => compute(job))));
  };

  if (floor < threshold) {
    const wide = await remembered<Graph | null>(
      'graph',
      floor,
      async (job) => {
        const all = await collectAll(similarity.pairs(floor, job), SPARE_SHARE * PAIR_BUDGET);
        return all ? job.run(build({ blocks: all.blocks, records, floor })) : null;
      },
      (graph) => graph && shareGraph(graph),
    );
    if (wide) return wide;
  }
  return remembered<Graph>(
    'graph at threshold',
    threshold,
    async (job) => {
      const { blocks, crowds } = await collectCrowded(similarity.pairs(threshold, job), records, PAIR_BUDGET);
      return { ...(await job.run(build({ blocks, records, floor: threshold }))), crowds };
    },
    shareGraph,
  );
}

function shareGraph(graph: Graph): Graph {
  return {
    ...graph,
    start: shared(graph.start),
    neighbour: shared(graph.neighbour),
    similarity: shared(graph.similarity),
  };
}
