import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import * as z from 'zod';
import type { Basis } from '../../dataset/kind.ts';
import { mapPaths, pathsIn } from '../../dataset/paths.ts';
import { fileChecksum, fileStamp, learnChecksum, stampOf } from '../../runtime/files/checksum.ts';
import { checkInput } from '../../runtime/files/input.ts';
import type { Job } from '../../runtime/job.ts';
import { Stages } from '../../runtime/stages.ts';
import { defineTask } from '../../runtime/task.ts';
import type { InputFile, Manifest } from './manifest.ts';
import type { BundleContext, BundleRecipe } from './options.ts';
import { settledRecipe } from './settle.ts';

/** Some disks keep times in whole seconds or two, so a file that is this new can change again and keep its stamp. */
const SETTLING_MS = 2000;

const checksumOf = defineTask('bundle.checksum', async (path: string, job) => {
  const stats = await stat(path);
  if (Date.now() - stats.ctimeMs < SETTLING_MS) return fileChecksum(path, job);
  return job.cache.remember(['file checksum', path, stampOf(stats)], () => fileChecksum(path, job));
});

const checksums = new Stages();

export async function describeInput(path: string, job: Job): Promise<InputFile> {
  checkInput(path);
  const stamp = await fileStamp(path);
  const sha256 = await checksums.get('checksum', [path, stamp], job, (own) => own.run(checksumOf(path)));
  learnChecksum(path, stamp, sha256);
  return { name: basename(path), bytes: (await stat(path)).size, sha256 };
}

/** Opening a file often leaves a core idle. */
export async function hashSourceEarly(
  { source, encoding: { format = 'bundle' } }: Basis & BundleRecipe,
  job: Job,
): Promise<void> {
  if (format === 'bundle') await describeInput(source.path, job);
}

/** The files that a recipe names besides its source, in its order. */
export function otherPaths(schema: z.ZodType, recipe: Basis): string[] {
  return pathsIn(schema, { ...recipe, source: { ...recipe.source, path: undefined } });
}

/** What a bundle was made from, with no trace of the machine that made it. */
export interface Provenance {
  recipe: Manifest['recipe'];
  source: InputFile;
  inputs: InputFile[];
}

export async function provenanceOf(context: BundleContext): Promise<Provenance> {
  const { schema, dataset, job } = context;
  const recipe = await settledRecipe(context);
  const paths = [dataset.files[0], ...otherPaths(schema, recipe)];
  const [source, ...inputs] = await Promise.all(paths.map((path) => describeInput(path, job)));
  return { recipe: mapPaths(schema, { ...recipe }, (path) => basename(path)), source, inputs };
}
