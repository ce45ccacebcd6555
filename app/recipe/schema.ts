import * as z from 'zod';
import type { Dataset } from '../dataset/dataset.ts';
import { filterSchema } from '../dataset/filter.ts';
import type { Context } from '../dataset/kind.ts';
import { pathsIn } from '../dataset/paths.ts';
import { sourcePaths } from '../dataset/several/names.ts';
import { kinds } from '../kinds/list.ts';
import { checkInput, checkSource } from '../runtime/files/input.ts';
import { sectionsOf } from './compose.ts';

export const sectionSchemas = sectionsOf(kinds);

const { source, split, encoding } = sectionSchemas;

/** The only state that matters: the same recipe on the same file gives the same bytes. */
export const recipeSchema = z.strictObject({
  format: z.literal(1).default(1),
  /** Which file, and what its records are. */
  source,
  /** A record that fails a filter keeps its index and is dropped. */
  filters: z.array(filterSchema).default([]),
  split: split.default({}),
  encoding: encoding.default({}),
});

export type Recipe = z.output<typeof recipeSchema>;
export type SourceOptions = Recipe['source'];
export type SplitOptions = Recipe['split'];
export type EncodingOptions = Recipe['encoding'];

/** From this layer up, a context shows the whole recipe. */
export type RecipeContext = Context<Dataset, Recipe>;

/** Throws unless all that a recipe names can be read. */
export function checkPaths(recipe: Recipe): void {
  const sources = new Set(sourcePaths(recipe.source));
  for (const path of pathsOf(recipe)) (sources.has(path) ? checkSource : checkInput)(path);
}

/** Every file that a recipe names. That of a MoleculeNet set is known only once the dataset is open. */
export function pathsOf(recipe: Recipe): string[] {
  return [...new Set(pathsIn(recipeSchema, recipe))];
}
