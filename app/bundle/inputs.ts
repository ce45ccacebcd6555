import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Context } from '../dataset/kind.ts';
import { mapPaths } from '../dataset/paths.ts';
import { type Recipe, recipeSchema } from '../recipe.ts';
import { fileChecksum, fileStamp } from '../runtime/checksum.ts';
import type { Job } from '../runtime/job.ts';
import { defineTask } from '../runtime/task.ts';
import { Stages } from '../study/stages.ts';
import type { InputFile } from './manifest.ts';

const checksumOf = defineTask('bundle.checksum', async (path: string, job) =>
  job.cache.remember(['file checksum', path, await fileStamp(path)], () => fileChecksum(path, job)),
);

const checksums = new Stages();

export async function describeInput(path: string, job: Job): Promise<InputFile> {
  const sha256 = await checksums.get('checksum', [path, await fileStamp(path)], job, (own) =>
    own.run(checksumOf(path)),
  );
  return { name: basename(path), bytes: (await stat(path)).size, sha256 };
}

/** Opening a file often leaves a core idle. */
export async function hashSourceEarly({ source, encoding: { format = 'bundle' } }: Recipe, job: Job): Promise<void> {
  if (format === 'bundle' && (await stat(source.path)).isFile()) await describeInput(source.path, job);
}

/** The files that a recipe names besides its source, in its order. */
export function otherPaths(recipe: Recipe): string[] {
  const paths: string[] = [];
  mapPaths(recipeSchema, { ...recipe, source: { ...recipe.source, path: undefined } }, (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}

/** What a bundle was made from, with no trace of the machine that made it. */
export interface Provenance {
  recipe: Recipe;
  source: InputFile;
  inputs: InputFile[];
}

export async function provenanceOf({ recipe, dataset, job }: Context): Promise<Provenance> {
  // Parsing puts the options in the schema's order, however they were given.
  const ordered = recipeSchema.parse(recipe);
  const paths = [dataset.files[0], ...otherPaths(ordered)];
  const [source, ...inputs] = await Promise.all(paths.map((path) => describeInput(path, job)));
  return { recipe: mapPaths(recipeSchema, ordered, (path) => basename(path)), source, inputs };
}
