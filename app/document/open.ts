import { realpath } from 'node:fs/promises';
import * as z from 'zod';
import type { Dataset } from '../dataset/dataset.ts';
import type { KindDefinition } from '../dataset/definition.ts';
import type { Kind } from '../dataset/kind.ts';
import { type Probe, probeSource } from '../dataset/probe.ts';
import { defineAction } from '../dataset/request.ts';
import { checkAgreement } from '../dataset/several/disagreement.ts';
import { withFileColumn } from '../dataset/several/fileColumn.ts';
import { sourcePaths, tellingNames } from '../dataset/several/names.ts';
import { labelsOf, MOLNET_PREFIX, namesSet } from '../formats/molnet/catalogue.ts';
import { entryNamed, fetchSet, rowWarnings } from '../formats/molnet/fetch.ts';
import { kinds } from '../kinds/list.ts';
import { foreignOptions } from '../recipe/foreign.ts';
import { type Recipe, recipeSchema, sectionSchemas, type SourceOptions } from '../recipe/schema.ts';
import { InputError, UsageError } from '../runtime/errors.ts';
import { fewAtATime } from '../runtime/fewAtATime.ts';
import type { Job } from '../runtime/job.ts';
import { unknownFormat } from './unknown.ts';

export interface Opened {
  kind: Kind;
  dataset: Dataset;
}

async function detectKind(probe: Probe, source: SourceOptions): Promise<KindDefinition> {
  const all: readonly KindDefinition[] = kinds;
  const known = source.kind
    ? all.find((kind) => kind.name === source.kind)
    : (all.find((kind) => kind.claims?.(source)) ?? all.find((kind) => kind.recognises?.(probe)));
  if (known) return known;
  if (probe.entries) throw new InputError(`${probe.name} is a folder.`, 'Name the files in it.');
  // An option such as --smiles-column says which kind to try first.
  const fitting = all.filter((kind) => foreignOptions(kind, 'source', source).length === 0);
  for (const kind of new Set([...fitting, ...all])) if (await kind.guess?.(probe, source)) return kind;
  throw await unknownFormat(probe, source);
}

async function openSet(source: SourceOptions, job: Job): Promise<Opened> {
  if (source.morePaths) throw new UsageError(`${source.path} cannot be joined with files.`, 'Name its file instead.');
  const entry = entryNamed(source.path.slice(MOLNET_PREFIX.length));
  const path = await fetchSet(entry, job.machine.downloads, job);
  const opened = await openDataset({ ...source, smilesColumn: source.smilesColumn ?? entry.smilesColumn, path }, job);
  const { dataset } = opened;
  if (!source.sideTable)
    dataset.labels = labelsOf(
      entry,
      dataset.columns.map(({ name }) => name),
    );
  Object.assign(dataset.facts, { task: entry.task, tasks: entry.tasks });
  dataset.warnings.push(...rowWarnings(entry, dataset.length, path));
  return opened;
}

/** A file that is named twice would be all duplicates. */
async function checkDistinct(paths: string[]): Promise<void> {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const real = await realpath(path);
    const earlier = seen.get(real);
    if (earlier) {
      throw new UsageError(
        earlier === path ? `${path} is named twice.` : `${path} is ${earlier} again.`,
        'Name it once.',
      );
    }
    seen.set(real, path);
  }
}

async function probeAll(source: SourceOptions): Promise<{ files: Probe[]; definition: KindDefinition }> {
  const paths = sourcePaths(source);
  const names = tellingNames(paths);
  const files = await fewAtATime(paths, (path, i) => probeSource(path, names[i]));
  await checkDistinct(paths);
  const found = await fewAtATime(files, (probe) => detectKind(probe, source));
  checkAgreement(files, (_, i) => `holds ${found[i].name}`);
  return { files, definition: found[0] };
}

export async function openDataset(source: SourceOptions, job: Job): Promise<Opened> {
  if (namesSet(source.path)) return openSet(source, job);
  const { files, definition } = await probeAll(source);
  const kind = definition.variant?.(source) ?? definition;
  return { kind, dataset: withFileColumn(await kind.open(files, source, job)) };
}

/** Flags, and recipes written by hand, come before the kind is known, which may take an option in another section. */
export async function arranged(recipe: Recipe): Promise<Recipe> {
  const all: readonly KindDefinition[] = kinds;
  const moved = new Map(all.map((kind) => [kind, kind.arrange?.(recipe) ?? recipe]));
  if (namesSet(recipe.source.path) || all.every((kind) => moved.get(kind) === recipe)) return recipe;
  return recipeSchema.parse(moved.get(await detectKind(await probeSource(recipe.source.path), recipe.source)));
}

export const sourceActions = {
  'source.outline': defineAction(z.strictObject({ source: sectionSchemas.source }), async ({ source }, job) => {
    const { files, definition } = await probeAll(source);
    return (await definition.outline?.(files, source, job)) ?? null;
  }),
};
