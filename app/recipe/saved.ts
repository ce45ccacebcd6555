import { stat } from 'node:fs/promises';
import { basename, dirname, join, normalize, resolve, win32 } from 'node:path';
import * as z from 'zod';
import { mapPaths } from '../dataset/paths.ts';
import { sourcePaths } from '../dataset/several/names.ts';
import { namesSet } from '../formats/molnet/catalogue.ts';
import { InputError } from '../runtime/errors.ts';
import { bytesAt } from '../runtime/files/folder.ts';
import { entryType } from '../runtime/files/input.ts';
import type { Job } from '../runtime/job.ts';
import { validate } from '../runtime/validate.ts';
import { listed } from '../runtime/wording.ts';
import { type InputFile, inputFileSchema, type Manifest, MANIFEST, parseManifest } from '../steps/bundle/manifest.ts';
import { describeInput, inputNames, otherPaths } from '../steps/bundle/provenance.ts';
import { readJson } from './json.ts';
import { sealSchema } from './project/format.ts';
import { sealOf } from './project/seal.ts';
import { type Recipe, recipeSchema } from './schema.ts';

const LARGEST_FILE = 2 ** 28;

/** A manifest, a project and a workflow's recipe all hold the recipe under one key, beside what it was made from. */
const wrapperSchema = z.object({
  recipe: z.record(z.string(), z.unknown()),
  source: inputFileSchema.optional(),
  inputs: z.array(inputFileSchema).default([]),
  splits: z.unknown().optional(),
  seal: sealSchema.optional(),
});

export interface SavedRecipe {
  /** With the paths at which its files were found. */
  recipe: Recipe;
  /** If the recipe came from a bundle. */
  manifest?: Manifest;
}

/** The first candidate that exists and, if its content was recorded, still has it. */
async function locate(name: string, candidates: string[], expected: InputFile | undefined, job: Job): Promise<string> {
  let changed: string | undefined;
  for (const path of new Set(candidates)) {
    if ((await entryType(path)) === 'nothing') continue;
    if (!expected) return path;
    const sameSize = bytesAt(path) === expected.bytes;
    if (sameSize && (await describeInput(path, job)).sha256 === expected.sha256) return path;
    changed ??= path;
  }
  if (changed) {
    const problem = `${changed} is not the ${name} that the recipe was made from: its checksum differs.`;
    throw new InputError(problem, 'Name the original with --source, or export this file anew.');
  }
  throw new InputError(`The recipe needs ${name}, which was not found.`, 'Name it, or its folder, with --source.');
}

/**
 * Reads a recipe, a project, a manifest or a bundle's folder, and finds the files that it names. `hints` are those
 * files or their folders. Where there is one source, it is the first file that has no other input's name.
 */
export async function readSavedRecipe(path: string, hints: string[], job: Job): Promise<SavedRecipe> {
  const file = resolve((await entryType(path)) === 'folder' ? join(path, MANIFEST) : path);
  const json = await readJson(file, LARGEST_FILE);
  const wrapper =
    json instanceof Object && 'recipe' in json ? validate(wrapperSchema, json, basename(file)) : undefined;
  const manifest = wrapper?.splits === undefined ? undefined : parseManifest(json, basename(file));
  const recipe = validate(recipeSchema, wrapper?.recipe ?? json, `The recipe in ${basename(file)}`);

  const given = { file: [] as string[], folder: [] as string[] };
  for (const hint of hints) given[(await stat(hint)).isDirectory() ? 'folder' : 'file'].push(resolve(hint));
  const home = dirname(file);
  // Windows' rule knows both separators, and the recipe may have been saved on any system.
  const nameOf = (saved: string): string => win32.basename(saved);
  const sources = sourcePaths(recipe.source);
  // Files of one name are told apart by their folders, which must then be there wherever they have moved.
  const telling = inputNames(recipeSchema, recipe);
  const calledOf = (saved: string): string =>
    (telling.get(saved)?.includes('/') && telling.get(saved)) || nameOf(saved);
  const candidates = (saved: string, ...folders: string[]): string[] => {
    const name = calledOf(saved);
    const beside = (folder: string): string => resolve(folder, name);
    const hinted = [...given.file, ...given.folder].filter((hint) => hint.endsWith(normalize(`/${name}`)));
    // Only a checksum makes it safe to take a file under another name, or for its name alone.
    const [renamed, guesses] = wrapper?.source ? [given.file, [home, dirname(home), '.']] : [[], []];
    const places = [...hinted, ...given.folder.map(beside), ...renamed];
    return [...places, resolve(home, saved), ...[...folders, ...guesses].map(beside)];
  };

  const others = otherPaths(recipeSchema, recipe);
  const saved = recipe.source.path;
  const named =
    sources.length > 1 ? undefined : given.file.find((hint) => !others.map(nameOf).includes(basename(hint)));
  const source =
    namesSet(saved) && !named
      ? saved
      : await locate(calledOf(saved), named ? [named] : candidates(saved), wrapper?.source, job);
  const found = namesSet(source) ? [] : [source];
  for (const [i, other] of others.entries()) {
    const places = candidates(other, dirname(source));
    found.push(await locate(calledOf(other), places, wrapper?.inputs[i], job));
  }
  const sealed = found.slice(0, sources.length);
  if (wrapper?.seal && !namesSet(source) && (await sealOf(sealed, job)).digest !== wrapper.seal.digest) {
    // Pins name records by their place, so on another file they would silently hold other records.
    throw new InputError(
      `${sealed.length > 1 ? `One of ${listed(sealed, 3)}` : source} has changed since ${basename(file)} was saved.`,
      'Name the original with --source, or open the project, check it and save it again.',
    );
  }
  const local = { ...recipe, source: { ...recipe.source, path: source } };
  return { recipe: mapPaths(recipeSchema, local, (unchanged) => found.shift() ?? unchanged), manifest };
}
