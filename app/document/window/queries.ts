import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';
import { columnOf, noInput, recordList } from '../../dataset/queries.ts';
import { defineAction, defineQuery } from '../../dataset/request.ts';
import { molnetSettingsSchema, sourcePath } from '../../formats/molnet/settings.ts';
import { identify, saveProject } from '../../recipe/project/file.ts';
import { candidateSchema, workSchema } from '../../recipe/project/format.ts';
import { sealOfSources } from '../../recipe/project/seal.ts';
import type { RecipeContext } from '../../recipe/schema.ts';
import { entryType } from '../../runtime/files/input.ts';
import { reasonFor, splitOf } from '../../steps/split/split.ts';
import { findSources } from '../sources.ts';
import { saveFigure } from './figure.ts';
import { listFolder } from './folder.ts';
import { binningOf } from './histogram.ts';
import { openingOf } from './opening.ts';
import { readConfig, recentPaths, rememberPath, writeConfig } from './preferences.ts';
import { documentId, keepRecovery, recoveries } from './recovery.ts';
import { orderOf, passingOf, valuesOf } from './rows.ts';
import { samples } from './samples.ts';

const onePath = z.strictObject({ path: filePath() });
const savedPath = onePath.extend({ force: z.boolean().optional() });

export const windowQueries = {
  'studio.open': defineQuery(noInput, openingOf),

  'studio.seal': defineQuery(noInput, sealOfSources),

  'studio.passing': defineQuery(noInput, passingOf),

  'studio.order': defineQuery(
    z.strictObject({ column: z.string().optional(), descending: z.boolean().optional() }),
    (context: RecipeContext, { column, descending }) => orderOf(context, column, descending),
  ),

  'studio.rows': defineQuery(
    z.strictObject({ records: recordList, columns: z.array(z.string()) }),
    (context: RecipeContext, { records, columns }) => valuesOf(context, records, columns),
  ),

  'studio.bins': defineQuery(z.strictObject({ column: z.string() }), async (context, { column }) =>
    binningOf(await columnOf(context, column)),
  ),

  'studio.reason': defineQuery(z.strictObject({ record: z.int().min(0) }), async (context: RecipeContext, { record }) =>
    reasonFor(await splitOf(context), record),
  ),

  'studio.saveProject': defineQuery(
    savedPath.extend({ candidates: z.array(candidateSchema), genes: filePath().optional() }),
    (context: RecipeContext, { path, force, ...work }) => saveProject(context, path, work, force),
  ),
};

export const windowActions = {
  'studio.list': defineAction(onePath, ({ path }) => listFolder(path)),

  'studio.entryType': defineAction(onePath, ({ path }) => entryType(path)),

  'studio.identify': defineAction(onePath, ({ path }) => identify(path)),

  'studio.sources': defineAction(z.strictObject({ paths: z.array(filePath()) }), async ({ paths }, _job, admit) => {
    const found = await findSources(paths);
    // A link in a folder can lead anywhere.
    for (const path of found.paths) admit?.(path);
    return found;
  }),

  'studio.samples': defineAction(noInput, async () => samples()),

  'studio.recent': defineAction(noInput, recentPaths),

  'studio.remember': defineAction(z.strictObject({ path: sourcePath.optional() }), async ({ path }) => {
    // A sample has its own button, which also knows its options.
    if (!samples().some(({ source }) => source.path === path)) await rememberPath(path);
  }),

  'studio.recoveries': defineAction(noInput, recoveries),

  'studio.keepRecovery': defineAction(z.strictObject({ id: documentId, work: workSchema.optional() }), ({ id, work }) =>
    keepRecovery(id, work),
  ),

  'studio.molnetSettings': defineAction(
    noInput,
    async () => (await readConfig('molnet.json', molnetSettingsSchema)) ?? {},
  ),

  'studio.keepMolnetSettings': defineAction(molnetSettingsSchema, (settings) => writeConfig('molnet.json', settings)),

  'studio.saveFigure': defineAction(
    savedPath.extend({ figure: z.union([z.strictObject({ svg: z.string() }), z.strictObject({ png: z.base64() })]) }),
    ({ path, figure, force }) => saveFigure(path, figure, force),
  ),

  'studio.cache': defineAction(noInput, async (_, { cache }) => ({
    folder: cache.folder,
    limit: cache.limit,
    bytes: await cache.size(),
  })),

  'studio.clearCache': defineAction(noInput, (_, { cache }) => cache.shrinkTo(0)),
};
