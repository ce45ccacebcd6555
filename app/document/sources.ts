// Which files a user means by a folder. A recipe lists them, so that it does not change when the folder does.
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import type { KindDefinition } from '../dataset/definition.ts';
import { probeSource } from '../dataset/probe.ts';
import { sourceOfPaths, sourcePaths } from '../dataset/several/names.ts';
import { namesSet } from '../formats/molnet/catalogue.ts';
import { TABLE_ENDINGS } from '../formats/table/table.ts';
import { kinds } from '../kinds/list.ts';
import { pathsOf, type Recipe } from '../recipe/schema.ts';
import { InputError } from '../runtime/errors.ts';
import { fewAtATime } from '../runtime/fewAtATime.ts';
import { isFolder } from '../runtime/files/folder.ts';
import { INDEX_ENDINGS } from '../runtime/files/output.ts';
import { listed } from '../runtime/wording.ts';
import { MANIFEST } from '../steps/bundle/manifest.ts';

const DEEPEST = 4;
const ACCOMPANYING = kinds.flatMap((kind: KindDefinition) => (kind.accompanies ? kind.endings : []));

export interface FoundSources {
  paths: string[];
  /** For each folder, what was taken from it and what was not. */
  notices: string[];
}

const byName = new Intl.Collator('en', { numeric: true }).compare;

function hasEnding(path: string, endings: readonly string[]): boolean {
  const name = path.toLowerCase().replace(/\.b?gz$/, '');
  return endings.some((ending) => name.endsWith(ending));
}

/** Whether a path is a folder of sources. A folder can also be one itself, as a Zarr store is. */
async function holdsSources(path: string): Promise<boolean> {
  if (!isFolder(path)) return false;
  const probe = await probeSource(path);
  return !kinds.some((kind: KindDefinition) => kind.recognises?.(probe));
}

/** The sources at the top of a folder or, if it has none there, those in its folders. */
async function sourcesIn(folder: string, others: Set<string>, depth = 0): Promise<{ taken: string[]; left: string[] }> {
  const names = (await readdir(folder))
    .filter((name) => !name.startsWith('.'))
    .sort()
    .sort(byName);
  const paths = names.map((name) => join(folder, name)).filter((path) => !others.has(resolve(path)));
  const holds = await fewAtATime(paths, holdsSources);
  const endings = kinds.flatMap((kind) => kind.endings);
  const data = paths.filter((path, i) => !holds[i] && (isFolder(path) || hasEnding(path, endings)));
  // A table beside files of another format describes them, as a BED or VCF beside a BAM does.
  const proper = data.filter((path) => !hasEnding(path, TABLE_ENDINGS));
  const chief = proper.filter((path) => !hasEnding(path, ACCOMPANYING));
  const taken = new Set([chief, proper].find(({ length }) => length > 0) ?? data);
  const left = paths.filter((path) => !taken.has(path) && !hasEnding(path, INDEX_ENDINGS));
  if (taken.size > 0 || depth === DEEPEST) return { taken: [...taken], left };

  const inner = [];
  for (const path of paths.filter((_, i) => holds[i])) inner.push(await sourcesIn(path, others, depth + 1));
  return {
    taken: inner.flatMap((found) => found.taken),
    left: [...left.filter((path) => !isFolder(path)), ...inner.flatMap((found) => found.left)],
  };
}

/** The paths, with each folder's sources in its place. `others` are files that have another use, such as the reference. */
export async function findSources(given: readonly string[], others: string[] = []): Promise<FoundSources> {
  const found: FoundSources = { paths: [], notices: [] };
  for (const path of given) {
    if (namesSet(path) || !(await holdsSources(path))) {
      found.paths.push(path);
      continue;
    }
    if (existsSync(join(path, MANIFEST))) {
      throw new InputError(`${path} is a bundle, which holds tensors.`, 'Name the files that it was made from.');
    }
    const { taken, left } = await sourcesIn(path, new Set(others.map((other) => resolve(other))));
    if (taken.length === 0) {
      throw new InputError(`${path} is a folder, and no name in it ends as those of data files do.`, 'Name the files.');
    }
    const names = (paths: string[]): string =>
      listed(
        paths.map((inner) => relative(path, inner)),
        5,
      );
    found.paths.push(...taken);
    found.notices.push(`Taken from ${path}: ${names(taken)}.${left.length > 0 ? ` Left out: ${names(left)}.` : ''}`);
  }
  return found;
}

/** The recipe with the files of any folder that it names as a source. */
export async function withFoldersListed(recipe: Recipe): Promise<{ recipe: Recipe; notices: string[] }> {
  const { path, morePaths, ...options } = recipe.source;
  const given = sourcePaths(recipe.source);
  const { paths, notices } = await findSources(
    given,
    pathsOf(recipe).filter((other) => !given.includes(other)),
  );
  return { recipe: { ...recipe, source: { ...sourceOfPaths(paths), ...options } }, notices };
}
