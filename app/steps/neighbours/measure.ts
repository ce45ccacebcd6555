import type { PairSimilarity, Similarity } from '../../dataset/similarity.ts';
import { givenSimilarity } from './given/similarity.ts';
import type { NeighbourContext } from './options.ts';
import { joiningDuplicates } from './sameness.ts';

/** The user's own measure if the recipe names one, and otherwise the kind's. */
export function measureOf(context: NeighbourContext): Promise<Similarity> {
  const { neighbours } = context.recipe.split;
  return neighbours ? givenSimilarity(context, neighbours) : context.kind.similarity(context);
}

/** What makes two records neighbours under this recipe. */
export async function similarityOf(context: NeighbourContext): Promise<Similarity> {
  const measure = await measureOf(context);
  return measure.type === 'pairs' ? joiningDuplicates(measure) : measure;
}

export function thresholdOf({ recipe }: NeighbourContext, similarity: PairSimilarity): number {
  return recipe.split.threshold ?? similarity.defaultThreshold;
}
