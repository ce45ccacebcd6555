import { resolve } from 'node:path';
import { type Column, columnLength, type Value, valueAt } from '../dataset/column.ts';
import type { Dataset, Json, RecordOptions, SourceRecord } from '../dataset/dataset.ts';
import type { Context } from '../dataset/kind.ts';
import type { KindName } from '../dataset/options.ts';
import { mapPaths } from '../dataset/paths.ts';
import { columnOf, unreadableOf } from '../dataset/queries.ts';
import { Study } from '../document/document.ts';
import type { CellData, CellDataset, CellMetadata } from '../kinds/cells/dataset.ts';
import type { MoleculeData, MoleculeMetadata } from '../kinds/molecules/dataset.ts';
import type { ReadData, ReadMetadata } from '../kinds/reads/source/records.ts';
import type { SequenceDataset } from '../kinds/sequences/dataset.ts';
import type { SequenceData, SequenceMetadata } from '../kinds/sequences/records/sourceRecord.ts';
import { type EncodingOptions, type Recipe, recipeSchema, type SourceOptions } from '../recipe/schema.ts';
import { Cache, defaultCacheFolder } from '../runtime/cache.ts';
import { fromFailure, InputError, toFailure } from '../runtime/errors.ts';
import { inlineMachine, Job, type Progress } from '../runtime/job.ts';
import type { DownloadSettings } from '../runtime/network/settings.ts';
import { validate } from '../runtime/validate.ts';
import { judgementIf } from '../steps/audit/verdict.ts';
import { boundsOf, codedLabels, valueOf } from '../steps/labels/codes.ts';
import { splitOf } from '../steps/split/split.ts';
import { confinedTo } from './exclusion.ts';
import { type Backing, type Source, sourceOver } from './source.ts';

/** The source flags of the command line, in camel case, and a few more. */
export interface OpenOptions
  extends Omit<SourceOptions, 'path'>, RecordOptions, Pick<EncodingOptions, 'tasks' | 'positive'> {
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  molnet?: DownloadSettings;
  onProgress?: (progress: Progress) => void;
}

interface FileFacts<Kind extends KindName> {
  readonly kind: Kind;
  /** The label columns: those chosen, or those detected. */
  readonly labels: readonly string[];
  /** What `aliquot inspect` prints besides. */
  readonly facts: Readonly<Record<string, Json>>;
  readonly warnings: readonly string[];
  /** The records that cannot be used. They keep their index, and no split holds them. */
  unreadable(): Promise<{ index: number; reason: string }[]>;
}

export interface ReadSource extends Source<ReadData, ReadMetadata>, FileFacts<'reads'> {}

export interface SequenceSource extends Source<SequenceData, SequenceMetadata>, FileFacts<'sequences'> {
  names(): string[];
  /** The index of the first record with this name, or -1. */
  indexOf(name: string): number;
}

export interface CellSource extends Source<CellData, CellMetadata>, FileFacts<'cells'> {
  /** In the order of `counts`. */
  readonly genes: readonly string[];
  /** The genes' annotations. */
  readonly var: Readonly<Record<string, Value[]>>;
}

export interface MoleculeSource extends Source<MoleculeData, MoleculeMetadata>, FileFacts<'molecules'> {}

export type FileSource = ReadSource | SequenceSource | CellSource | MoleculeSource;

function valuesOf(column: Column): Value[] {
  return Array.from({ length: columnLength(column) }, (_, row) => valueAt(column, row));
}

/** What only one kind's source has. */
function particularsOf(dataset: Dataset): object {
  if (dataset.kind === 'sequences') {
    const sequences = dataset as SequenceDataset;
    return { names: () => sequences.names(), indexOf: (name: string) => sequences.indexOf(name) };
  }
  if (dataset.kind !== 'cells') return {};
  const cells = dataset as CellDataset;
  const annotations = Object.entries(cells.var).map(([name, column]) => [name, valuesOf(column)]);
  return { genes: cells.genes, var: Object.fromEntries(annotations) };
}

/** Gives records that have `y` the values that a bundle would, and their bounds if those are kept. */
async function withTargets(context: Context, rows: Uint32Array, records: SourceRecord[]): Promise<SourceRecord[]> {
  const labels = await context.stage('coded labels', null, codedLabels);
  const bounded = context.recipe.source.bounds === 'keep';
  return records.map(({ data, metadata }, i) => {
    if (!(data instanceof Object && 'y' in data)) return { data, metadata };
    const y = Float32Array.from(labels, (label) => valueOf(label, rows[i]));
    const yBound = Int32Array.from(labels, (label) => boundsOf(label)?.[rows[i]] ?? 0);
    return { data: { ...data, y, ...(bounded && { yBound }) }, metadata };
  });
}

function checked(recipe: unknown): Recipe {
  return mapPaths(recipeSchema, validate(recipeSchema, recipe, 'An option'), (path) => resolve(path));
}

/** Opens a file or `molnet:NAME`. Its kind is told from its content; name it in `options` to get that kind's types. */
export async function openSource<Kind extends KindName = KindName>(
  path: string,
  options: OpenOptions & { kind?: Kind } = {},
): Promise<Extract<FileSource, { kind: Kind }>> {
  const { handleN, labels, tasks, positive, cache = true, molnet, onProgress, ...source } = options;
  const recipe = checked({ source: { ...source, path }, encoding: { handleN, labels, tasks, positive } });
  const machine = { ...inlineMachine(new Cache(cache ? defaultCacheFolder() : undefined)), downloads: molnet };
  // The window reads a changed file again. A script holds indices into the old one, so it is told.
  const study = new Study(() => {
    throw new InputError(`${path} has changed since it was opened.`, 'Open it again.');
  });

  let closed = false;
  async function run<T>(work: (context: Context) => Promise<T>, split = {}): Promise<T> {
    if (closed) throw new InputError(`${path} has been closed.`, 'Open it again.');
    return study.run({ ...recipe, split }, new Job(machine, onProgress), work).catch((error: unknown) => {
      throw error instanceof Error && 'syscall' in error ? fromFailure(toFailure(error)) : error;
    });
  }

  const dataset = await run(async (context) => {
    await Promise.all((labels ?? []).map((label) => columnOf(context, label)));
    return context.dataset;
  }).catch(async (error: unknown) => {
    await study.close();
    throw error;
  });
  const { kind, length, columns, facts, warnings } = dataset;
  const backing: Backing<unknown, unknown> = {
    length,
    columns,
    read: (rows) =>
      run(async (context) => {
        const records = await dataset.records(rows, context.job, { handleN, labels });
        return tasks || positive || source.bounds === 'keep' ? withTargets(context, rows, records) : records;
      }),
    column: async (name) => valuesOf(await run((context) => columnOf(context, name))),
    async split(chosen, only) {
      const { split } = checked({ source: recipe.source, split: confinedTo(chosen, only, length) });
      const made = await run(
        async (context) => ({ split: await splitOf(context), judgement: await judgementIf(context, false) }),
        split,
      );
      return { ...made, rowOf: (index) => index };
    },
    close() {
      closed = true;
      return study.close();
    },
  };
  const shared: FileFacts<KindName> = {
    ...{ kind, facts, warnings, labels: labels ?? dataset.labels },
    unreadable: async () => Array.from(await run(unreadableOf), ([index, reason]) => ({ index, reason })),
  };
  return sourceOver(backing, { ...shared, ...particularsOf(dataset) }) as Extract<FileSource, { kind: Kind }>;
}
