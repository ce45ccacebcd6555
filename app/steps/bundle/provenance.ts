import { basename } from 'node:path';
import * as z from 'zod';
import type { Basis } from '../../dataset/kind.ts';
import { mapPaths, pathsIn } from '../../dataset/paths.ts';
import { sourcePaths, tellingNames } from '../../dataset/several/names.ts';
import { fewAtATime } from '../../runtime/fewAtATime.ts';
import { fileChecksum, fileStamp, knownChecksum, learnChecksum } from '../../runtime/files/checksum.ts';
import { bytesAt, filesAt } from '../../runtime/files/folder.ts';
import { checkSource } from '../../runtime/files/input.ts';
import type { Job } from '../../runtime/job.ts';
import { Stages } from '../../runtime/stages.ts';
import { defineTask } from '../../runtime/task.ts';
import type { InputFile, Manifest } from './manifest.ts';
import type { BundleContext, BundleRecipe } from './options.ts';
import { settledRecipe } from './settle.ts';

/** Some disks keep times in whole seconds or two, so a file that is this new can change again and keep its stamp. */
const SETTLING_MS = 2000;

/** A smaller file is hashed as quickly as the cache is read. */
const WORTH_CACHING = 2 ** 20;

const checksumOf = defineTask('bundle.checksum', async (path: string, job) => {
  const isNew = filesAt(path).some(({ stats }) => Date.now() - stats.ctimeMs < SETTLING_MS);
  if (isNew || bytesAt(path) < WORTH_CACHING) return fileChecksum(path, job);
  return job.cache.remember(['file checksum', path, await fileStamp(path)], () => fileChecksum(path, job));
});

const checksums = new Stages();

export async function describeInput(path: string, job: Job): Promise<InputFile> {
  checkSource(path);
  const stamp = await fileStamp(path);
  const sha256 =
    knownChecksum(path, stamp) ?? (await checksums.get(path, stamp, job, (own) => own.run(checksumOf(path))));
  learnChecksum(path, stamp, sha256);
  return { name: basename(path), bytes: bytesAt(path), sha256 };
}

/** Opening a file often leaves a core idle. */
export async function hashSourceEarly(
  { source, encoding: { format = 'bundle' } }: Basis & BundleRecipe,
  job: Job,
): Promise<void> {
  if (format === 'bundle') for (const path of sourcePaths(source)) await describeInput(path, job);
}

/** The files that a recipe names besides its first source, in its order. */
export function otherPaths(schema: z.ZodType, recipe: Basis): string[] {
  return pathsIn(schema, { ...recipe, source: { ...recipe.source, path: undefined } });
}

/** What each file of a recipe is called: with as many folders as tell it from the other sources, or the other inputs. */
export function inputNames(schema: z.ZodType, recipe: Basis): Map<string, string> {
  const sources = sourcePaths(recipe.source);
  const others = [...new Set(otherPaths(schema, recipe))].filter((path) => !sources.includes(path));
  return new Map([others, sources].flatMap((paths) => tellingNames(paths).map((name, i) => [paths[i], name] as const)));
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
  const named = [dataset.files[0], ...otherPaths(schema, recipe)];
  // A matrix brings its barcodes, which no recipe names.
  const paths = [...named, ...dataset.files.filter((path) => !named.includes(path))];
  const names = inputNames(schema, recipe);
  const nameOf = (path: string): string => names.get(path) ?? basename(path);
  const [source, ...inputs] = await fewAtATime(paths, async (path) => ({
    ...(await describeInput(path, job)),
    name: nameOf(path),
  }));
  return { recipe: mapPaths(schema, { ...recipe }, nameOf), source, inputs };
}
