// A recipe that is saved holds what was guessed, so that a better guess in a later release never moves it.
import type { Context } from '../../dataset/kind.ts';
import { labelsOf } from '../../dataset/queries.ts';
import { kindOptions, type Recipe, recipeSchema, type SplitOptions } from '../../recipe/schema.ts';
import { chosenFor, labelsNamed } from '../labels/label.ts';
import { balancesDetected } from '../split/labels.ts';

/** The source's options that a dataset reports among its facts, under the same names. */
const GUESSED = ['sheet', 'smilesColumn', 'sequenceColumn', 'idColumn', 'sideColumn'] as const;

export function settledSplit({ dataset }: Context, split: SplitOptions): SplitOptions {
  return balancesDetected(split) ? { detectedLabels: dataset.labels, ...split } : split;
}

/** The same result as the context's recipe gives, with nothing left to guess of the kind, columns, labels and tasks. */
export async function settledRecipe(context: Context): Promise<Recipe> {
  const { recipe, dataset } = context;
  const { kind, facts } = dataset;
  const guessed = GUESSED.filter((key) => key in kindOptions[kind].source && typeof facts[key] === 'string');
  const split = settledSplit(context, recipe.split);
  const labels = labelsOf(context);
  const used = await labelsNamed(context, [...labels, ...(split.stratify ?? split.detectedLabels ?? [])]);
  const open = used.filter(({ name }) => !chosenFor(context, recipe.encoding.tasks, name));
  const tasks = { ...recipe.encoding.tasks, ...Object.fromEntries(open.map(({ name, task }) => [name, task])) };
  // Parsing puts the options in the schema's order, however they were given.
  return recipeSchema.parse({
    ...recipe,
    source: { kind, ...Object.fromEntries(guessed.map((key) => [key, facts[key]])), ...recipe.source },
    split,
    encoding: { ...recipe.encoding, labels, tasks },
  });
}
