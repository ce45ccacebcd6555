import { withSplit } from '../../dataset/kind.ts';
import { InputError } from '../../runtime/errors.ts';
import { similarityOf, thresholdOf } from '../neighbours/measure.ts';
import { graphOf } from '../neighbours/search.ts';
import { placeAt, priceOf } from '../split/methods/bySimilarity.ts';
import type { SplitContext } from '../split/options.ts';
import { poseProblem } from '../split/problem/pose.ts';
import { targetsOf } from '../split/problem/targets.ts';
import type { PriceCurve } from './findings.ts';

const STEPS = 20;
/** Where a search is cheap and the records are no more than this, the curve goes two steps below the usual threshold. */
const FEW_RECORDS = 100_000;

/**
 * What the leak-free method would drop at each threshold, with the recipe's sizes, labels, pins and seed. A recipe with
 * the similarity method is priced as it is.
 */
export function priceCurve(context: SplitContext): Promise<PriceCurve> {
  const { split } = context.recipe;
  const method = split.method === 'similarity' ? 'similarity' : 'leak-free';
  return curveOf(withSplit(context, { ...split, method, testContigs: undefined, validContigs: undefined }));
}

async function curveOf(context: SplitContext): Promise<PriceCurve> {
  const { recipe, dataset, job } = context;
  const similarity = await similarityOf(context);
  if (similarity.type !== 'pairs') return [];
  const chosen = thresholdOf(context, similarity);
  const cheap = similarity.nearest && dataset.length <= FEW_RECORDS;
  const lowest = cheap ? Math.min(chosen, Math.round(STEPS * similarity.defaultThreshold - 2) / STEPS) : chosen;
  const wide = await graphOf(context, similarity, lowest);
  const graph = wide.crowds ? await graphOf(context, similarity, chosen) : wide;
  const steps = Array.from({ length: STEPS - 1 }, (_, step) => (step + 1) / STEPS).filter(
    (step) => step >= graph.floor,
  );
  const thresholds = [...new Set([chosen, ...(graph.crowds ? [] : steps)])].sort((a, b) => a - b);

  const problem = await poseProblem(context, targetsOf(recipe.split));
  const curve: PriceCurve = [];
  // One at a time, which leaves the other threads to the split that is being tuned.
  for (const [i, threshold] of thresholds.entries()) {
    job.progress('Pricing thresholds', i, thresholds.length);
    try {
      curve.push({ threshold, ...priceOf(await placeAt(context, problem, similarity, graph, threshold), problem) });
    } catch (error) {
      // At a threshold where pinned records are neighbours there is no split, and so no price.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return curve;
}
