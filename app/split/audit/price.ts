import { DROPPED } from '../../dataset/assignment.ts';
import type { Context } from '../../dataset/kind.ts';
import { graphOf } from '../../neighbours/search.ts';
import { InputError } from '../../runtime/errors.ts';
import { chosenGroups } from '../methods/bySimilarity.ts';
import { tasks } from '../methods/tasks.ts';
import { poseProblem } from '../pose.ts';
import { countParts, sizesFit, targetsOf } from '../targets.ts';
import type { PriceCurve } from './findings.ts';

const STEPS = 20;
/** Where a search is cheap and the records are no more than this, the curve goes two steps below the usual threshold. */
const FEW_RECORDS = 100_000;

/** What the similarity method would drop at each threshold, with the recipe's sizes, labels, pins and seed. */
export async function priceCurve(context: Context): Promise<PriceCurve> {
  const { recipe, kind, dataset, job } = context;
  const similarity = await kind.similarity(context);
  if (similarity.type !== 'pairs') return [];
  const chosen = recipe.split.threshold ?? similarity.defaultThreshold;
  const cheap = similarity.nearest && dataset.length <= FEW_RECORDS;
  const lowest = cheap ? Math.min(chosen, Math.round(STEPS * similarity.defaultThreshold - 2) / STEPS) : chosen;
  const wide = await graphOf(context, similarity, lowest);
  const graph = wide.crowds ? await graphOf(context, similarity, chosen) : wide;
  const steps = Array.from({ length: STEPS - 1 }, (_, step) => (step + 1) / STEPS).filter(
    (step) => step >= graph.floor,
  );
  const thresholds = [...new Set([chosen, ...(graph.crowds ? [] : steps)])].sort((a, b) => a - b);

  const asSimilarity = { ...context, recipe: { ...recipe, split: { ...recipe.split, method: 'similarity' as const } } };
  const problem = await poseProblem(asSimilarity, targetsOf(recipe.split));
  const groups = await chosenGroups(context);
  const excluded = countParts(problem.start.split, DROPPED + 1)[DROPPED];
  const curve: PriceCurve = [];
  // One at a time, which leaves the other threads to the split that is being tuned.
  for (const [i, threshold] of thresholds.entries()) {
    job.progress('Pricing thresholds', i, thresholds.length);
    try {
      const { split } = await job.run(tasks.apart({ problem, graph, threshold, groups }));
      const sizes = countParts(split, problem.names.length);
      const dropped = sizes.reduce((left, size) => left - size, split.length - excluded);
      curve.push({ threshold, dropped, fits: sizesFit(sizes, problem.shares) });
    } catch (error) {
      // At a threshold where pinned records are neighbours there is no split, and so no price.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return curve;
}
