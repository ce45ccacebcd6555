import type { Dataset } from '../dataset/dataset.ts';
import { pathsIn } from '../dataset/paths.ts';
import { type Recipe, recipeSchema } from './schema.ts';

/** Every file that a recipe reads. That of a MoleculeNet set is known only once the dataset is open. */
export function inputsOf({ recipe, dataset }: { recipe: Recipe; dataset?: Dataset }): string[] {
  return [...new Set([...(dataset?.files ?? []), ...pathsIn(recipeSchema, recipe)])];
}
