import { sourceOfPaths, sourcePaths } from '../../../app/dataset/several/names.ts';
import type { Recipe } from '../../../app/recipe/schema.ts';
import { splitsInNames } from '../../../app/steps/split/fileSplits.ts';

/** The parts of a recipe that change with its files. A split by files goes on if it still gives each file one. */
export function withFiles({ source, split }: Recipe, paths: string[]): Pick<Recipe, 'source' | 'split'> {
  const { path, morePaths, ...options } = source;
  const { fileSplits: before, detectedLabels, ...kept } = split;
  const splitOf = new Map(sourcePaths(source).map((file, i) => [file, before?.[i]]));
  const known = paths.flatMap((file) => splitOf.get(file) ?? []);
  const isUnset = Object.keys(kept).length === 0;
  const named = before || isUnset ? splitsInNames(paths) : undefined;
  const fileSplits = paths.length > 1 && known.length === paths.length ? known : named;
  if (before && !fileSplits) {
    delete kept.clean;
    if (kept.method === 'column') delete kept.method;
  }
  return { source: { ...sourceOfPaths(paths), ...options }, split: { ...kept, ...(fileSplits && { fileSplits }) } };
}
