import type { Kinship, PairSimilarity, Similarity } from '../../dataset/similarity.ts';
import { givenSimilarity } from './given/similarity.ts';
import type { NeighbourContext } from './options.ts';
import { joiningOverlaps } from './overlaps.ts';
import { joiningDuplicates } from './sameness.ts';

export async function kinshipOf(context: NeighbourContext): Promise<Kinship> {
  return (await context.kind.kinship?.(context)) ?? {};
}

/** The user's own measure if the recipe names one, and otherwise the kind's. */
export function measureOf(context: NeighbourContext): Promise<Similarity> {
  const { neighbours } = context.recipe.split;
  return neighbours ? givenSimilarity(context, neighbours) : context.kind.similarity(context);
}

/** What makes two records neighbours under this recipe. */
export async function similarityOf(context: NeighbourContext): Promise<Similarity> {
  const measure = await measureOf(context);
  if (measure.type !== 'pairs') return measure;
  const { windows } = await kinshipOf(context);
  return windows ? joiningOverlaps(measure, windows) : joiningDuplicates(measure);
}

export function thresholdOf({ recipe }: NeighbourContext, similarity: PairSimilarity): number {
  return recipe.split.threshold ?? similarity.defaultThreshold;
}
