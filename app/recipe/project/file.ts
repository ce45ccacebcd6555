import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { inputsOf, mapPaths, pathsIn } from '../../dataset/paths.ts';
import { InputError } from '../../runtime/errors.ts';
import { entryType, readPart } from '../../runtime/files/input.ts';
import { checkOutput, type Sort, writeOutput } from '../../runtime/files/output.ts';
import { validate } from '../../runtime/validate.ts';
import { MANIFEST } from '../../steps/bundle/manifest.ts';
import { settledRecipe, settledSplit } from '../../steps/bundle/settle.ts';
import { readJson } from '../json.ts';
import { type RecipeContext, recipeSchema } from '../schema.ts';
import { candidateSchema, projectSchema, type Seal, type Work, workSchema } from './format.ts';
import { sealOfSources } from './seal.ts';

const LARGEST_PROJECT = 32 * 2 ** 20;
const HEAD = 64;

const PROJECT: Sort = {
  noun: 'a project',
  start: /^(\xef\xbb\xbf)?\s*\{\s*"project"\s*:\s*1\s*,\s*"recipe"/,
  remedy: 'Save the project under another name.',
};

export type Identified = { type: 'source' } | { type: 'bundle'; folder: string } | { type: 'project'; work: Work };

export async function saveProject(
  context: RecipeContext,
  path: string,
  { candidates, genes }: Pick<Work, 'candidates' | 'genes'>,
  force?: boolean,
): Promise<Seal> {
  const inputs = [...inputsOf(context), ...pathsIn(candidateSchema.array(), candidates), ...(genes ? [genes] : [])];
  const output = { out: path, force, inputs };
  await checkOutput(output, PROJECT);
  const seal = await sealOfSources(context);
  const portable = (file: string): string => relative(dirname(path), file).replaceAll(sep, '/');
  const recipe = await settledRecipe(context).catch((error: unknown) => {
    // Work in progress can be saved, even while its labels are at fault.
    if (error instanceof InputError) return context.recipe;
    throw error;
  });
  const settled = candidates.map((candidate) => ({ ...candidate, split: settledSplit(context, candidate.split) }));
  const project = mapPaths(projectSchema, { project: 1, recipe, candidates: settled, seal, genes }, portable);
  await writeOutput(output, PROJECT, `${JSON.stringify(project, null, 2)}\n`);
  return seal;
}

function workFrom(json: object, path: string): Work {
  const name = basename(path);
  if ('project' in json) {
    if (typeof json.project === 'number' && json.project > 1) {
      throw new InputError(
        `${name} was saved by a later Aliquot, in project format ${json.project}.`,
        'Update Aliquot.',
      );
    }
    const { project: _format, ...content } = validate(projectSchema, json, name);
    return { ...content, projectPath: path };
  }
  // A recipe has no project path, so saving never writes over it.
  return { recipe: validate(recipeSchema, 'recipe' in json ? json.recipe : json, name), candidates: [] };
}

/** No source starts with a brace. */
async function startsLikeJson(path: string): Promise<boolean> {
  return (await readPart(path, 0, HEAD)).toString().trimStart().startsWith('{');
}

/** What a path holds. It reads that one file, and none that the file names. Whatever is unknown counts as a source. */
export async function identify(path: string): Promise<Identified> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory() && (await entryType(join(path, MANIFEST))) === 'file')
    return { type: 'bundle', folder: path };
  if (!stats?.isFile() || !(await startsLikeJson(path))) return { type: 'source' };
  if (basename(path) === MANIFEST) return { type: 'bundle', folder: dirname(path) };
  const json = (await readJson(path, LARGEST_PROJECT)) as object;
  const workAt = (place: string): Work =>
    mapPaths(workSchema, workFrom(json, place), (file) => resolve(dirname(place), file));
  // Paths start from a link's folder if the source is there, as in git-annex, and else from the file's own.
  const works = [workAt(path), workAt(await realpath(path))];
  return { type: 'project', work: works.find(({ recipe }) => existsSync(recipe.source.path)) ?? works[0] };
}
