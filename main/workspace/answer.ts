import type * as z from 'zod';
import type { Context } from '../../app/dataset/kind.ts';
import { mapPaths } from '../../app/dataset/paths.ts';
import type { Action, Query } from '../../app/dataset/request.ts';
import type { OpenDocument } from '../../app/document/document.ts';
import type { Request } from '../../app/document/protocol/messages.ts';
import { actions, queries } from '../../app/document/requests.ts';
import { namesSet } from '../../app/formats/molnet/catalogue.ts';
import { kinds } from '../../app/kinds/list.ts';
import { recipeSchema } from '../../app/recipe/schema.ts';
import { UsageError } from '../../app/runtime/errors.ts';
import { filesAt } from '../../app/runtime/files/folder.ts';
import type { Job } from '../../app/runtime/job.ts';
import { validate } from '../../app/runtime/validate.ts';
import { admit } from './reach.ts';
import type { WorkspaceSettings } from './settings.ts';

function named<T>(table: Record<string, T>, name: string): T {
  if (!Object.hasOwn(table, name)) throw new UsageError(`There is no request named ${name}.`);
  return table[name];
}

/** A source reads files that no request names: those in its folder, or beside it. They can be links to anywhere. */
function admitHeldFiles(context: Context, reach: WorkspaceSettings['reach']): Promise<void> {
  return context.stage('within reach', null, async ({ dataset }) => {
    for (const { path } of dataset.files.flatMap((source) => filesAt(source))) admit(path, reach);
  });
}

/** Validates a request, down to the paths that it names, and carries it out. */
export async function answer(
  request: Request,
  opened: OpenDocument,
  job: Job,
  reach: WorkspaceSettings['reach'],
): Promise<unknown> {
  const accept = <Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> =>
    mapPaths(schema, validate(schema, value, what), (path) => admit(path, reach));

  if (request.type === 'action') {
    const action = named<Action>(actions, request.name);
    return action.perform(accept(action.input, request.input, 'The request'), job, (path) => admit(path, reach));
  }
  const query = named<Query>(queries, request.name);
  const input = accept(query.input, request.input, 'The request');
  const wanted = kinds.find(({ queries }) => request.name in queries)?.name;
  const recipe = accept(recipeSchema, request.recipe, 'The recipe');
  query.prepare?.(recipe, job).catch(() => undefined);
  return opened.run(recipe, job, async (context) => {
    if (reach && !namesSet(recipe.source.path)) await admitHeldFiles(context, reach);
    const { name, kind } = context.dataset;
    if (wanted && wanted !== kind) throw new UsageError(`${name} holds ${kind}, not ${wanted}.`);
    return query.answer(context, input);
  });
}
