import { open, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { readJson } from '../bundle/json.ts';
import { MANIFEST } from '../bundle/manifest.ts';
import type { Context } from '../dataset/kind.ts';
import { mapPaths } from '../dataset/paths.ts';
import { recipeSchema } from '../recipe.ts';
import { writeAtomically } from '../runtime/atomic.ts';
import { InputError } from '../runtime/errors.ts';
import { validate } from '../runtime/validate.ts';
import { protectInputs } from '../split/table/write.ts';
import { entryType } from './folder.ts';
import { type Candidate, projectSchema, type Seal, type Work, workSchema } from './projectFormat.ts';
import { sealOf } from './seal.ts';

const LARGEST_PROJECT = 32 * 2 ** 20;
const HEAD = 64;

export type Identified = { type: 'source' } | { type: 'bundle'; folder: string } | { type: 'project'; work: Work };

export async function saveProject(context: Context, path: string, candidates: Candidate[]): Promise<Seal> {
  await protectInputs(context, path);
  const seal = await sealOf(context.dataset.files[0], context.job);
  const portable = (file: string): string => relative(dirname(path), file).replaceAll(sep, '/');
  const project = mapPaths(projectSchema, { project: 1, recipe: context.recipe, candidates, seal }, portable);
  await writeAtomically(path, `${JSON.stringify(project, null, 2)}\n`);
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
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD), 0, HEAD, 0).finally(() => file.close());
  return buffer.toString('utf8', 0, bytesRead).trimStart().startsWith('{');
}

/** What a path holds. It reads that one file, and none that the file names. Whatever is unknown counts as a source. */
export async function identify(path: string): Promise<Identified> {
  const stats = await stat(path).catch(() => undefined);
  if (stats?.isDirectory() && (await entryType(join(path, MANIFEST))) === 'file')
    return { type: 'bundle', folder: path };
  if (!stats?.isFile() || !(await startsLikeJson(path))) return { type: 'source' };
  if (basename(path) === MANIFEST) return { type: 'bundle', folder: dirname(path) };
  const json = (await readJson(path, LARGEST_PROJECT)) as object;
  return { type: 'project', work: mapPaths(workSchema, workFrom(json, path), (file) => resolve(dirname(path), file)) };
}
