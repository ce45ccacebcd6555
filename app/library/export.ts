import { resolve } from 'node:path';
import type * as z from 'zod';
import { mapPaths } from '../dataset/paths.ts';
import { runOnce } from '../document/document.ts';
import { arranged } from '../document/open.ts';
import { withFoldersListed } from '../document/sources.ts';
import { pathsOf, recipeSchema } from '../recipe/schema.ts';
import { Cache, defaultCacheFolder } from '../runtime/cache.ts';
import { fromFailure, toFailure } from '../runtime/errors.ts';
import { inlineMachine, Job, type Progress } from '../runtime/job.ts';
import { validate } from '../runtime/validate.ts';
import { checkTarget, type ExportTarget } from '../steps/bundle/destination/target.ts';
import { type Exported, exportRecipe } from '../steps/bundle/export.ts';

export interface ExportOptions extends ExportTarget {
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** Writes the same bytes as `aliquot export`, on the calling thread. */
export async function exportBundle(recipe: z.input<typeof recipeSchema>, options: ExportOptions): Promise<Exported> {
  const { cache = true, onProgress, ...target } = options;
  const checked = mapPaths(recipeSchema, validate(recipeSchema, recipe, 'The recipe'), (path) => resolve(path));
  const job = new Job(inlineMachine(new Cache(cache ? defaultCacheFolder() : undefined)), onProgress);
  try {
    const { recipe: whole, notices } = await withFoldersListed(checked);
    await checkTarget(whole, target, pathsOf(whole));
    const exported = await runOnce(await arranged(whole), (context) => exportRecipe(context, target), job);
    return { ...exported, warnings: [...notices, ...exported.warnings] };
  } catch (error) {
    throw error instanceof Error && 'syscall' in error ? fromFailure(toFailure(error)) : error;
  }
}
