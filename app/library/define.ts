import { asCategories, type Column, findColumn, type Value } from '../dataset/column.ts';
import type { Dataset, SourceRecord } from '../dataset/dataset.ts';
import { contextOf, type Kind } from '../dataset/kind.ts';
import { type Recipe, type RecipeContext, recipeSchema, type SplitOptions } from '../recipe/schema.ts';
import { InputError } from '../runtime/errors.ts';
import { Job } from '../runtime/job.ts';
import { Stages } from '../runtime/stages.ts';
import { validate } from '../runtime/validate.ts';
import { counted } from '../runtime/wording.ts';
import { keepsApart, methodOf } from '../steps/split/options.ts';
import { splitOf } from '../steps/split/split.ts';
import { confinedTo } from './exclusion.ts';
import { type Source, sourceOver } from './source.ts';

export interface SourceDefinition<Data, Metadata> {
  length: number;
  get(index: number): SourceRecord<Data, Metadata> | Promise<SourceRecord<Data, Metadata>>;
  /** What a split can group, order or balance by: one value for each record, and null where it is missing. */
  columns?: Record<string, ArrayLike<Value>>;
  close?(): void | Promise<void>;
}

const NAME = 'The source';

function columnFrom(values: Value[]): Column {
  if (values.every((value) => typeof value !== 'string')) {
    return { type: 'number', values: Float64Array.from(values, (value) => value ?? NaN) };
  }
  return asCategories({ type: 'text', values: values.map((value) => String(value ?? '')) });
}

/** As much of a context as the methods need that go by columns alone. */
function columnContext(
  length: number,
  columns: { name: string; column: Column }[],
  split: SplitOptions,
): RecipeContext {
  const method = methodOf(split);
  const byContent = keepsApart(method) || ['scaffold', 'deepchem-scaffold', 'butina'].includes(method);
  const option = (['neighbours', 'representative', 'clean'] as const).find((key) => split[key]);
  if (byContent || option) {
    throw new InputError(
      `The ${byContent ? `method ${method}` : `option ${option}`} needs to know what the records are, and a source of your own does not say.`,
      'Give it a column of clusters, and split with groupBy.',
    );
  }
  const dataset: Omit<Dataset, 'kind' | 'records' | 'close'> = {
    ...{ name: NAME, noun: 'record', length, labels: [], facts: {}, warnings: [], files: [], sources: [] },
    columns: columns.map(({ name, column }) => ({ name, type: column.type })),
    column: async (name) => findColumn(columns, name, NAME).column,
    ids: async (rows) => Array.from(rows, String),
    unreadable: async () => new Map(),
  };
  const recipe = validate(recipeSchema, { source: { path: NAME }, split }, 'An option');
  return contextOf<Recipe>(
    { recipe, schema: recipeSchema, kind: {} as Kind, dataset: dataset as Dataset, job: new Job() },
    new Stages(),
  );
}

/** Makes records of your own a source, which can then be viewed, split and batched like a file. */
export function defineSource<Data, Metadata>(definition: SourceDefinition<Data, Metadata>): Source<Data, Metadata> {
  const { length } = definition;
  if (!Number.isInteger(length) || length < 0) throw new RangeError(`A source cannot have ${length} records.`);
  const columns = Object.entries(definition.columns ?? {}).map(([name, given]) => {
    if (given.length !== length) {
      throw new InputError(
        `The column "${name}" has ${counted(given.length, 'value')} for ${counted(length, 'record')}.`,
      );
    }
    const values = Array.from(given, (value) => (Number.isNaN(value) ? null : (value ?? null)));
    return { name, values, column: columnFrom(values) };
  });
  return sourceOver(
    {
      length,
      columns: columns.map(({ name, column }) => ({ name, type: column.type })),
      read: (rows) => Promise.all(Array.from(rows, async (row) => definition.get(row))),
      column: async (name) => [...findColumn(columns, name, NAME).values],
      async split(options, only) {
        const split = await splitOf(columnContext(length, columns, confinedTo(options, only, length)));
        return { split, rowOf: (index) => index };
      },
      close: async () => definition.close?.(),
    },
    {},
  );
}
