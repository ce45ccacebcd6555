// A column as a label: its task, by the recipe or by the rule.
import { asCategories, type CategoryColumn, type Column, findColumn, type NumberColumn } from '../../dataset/column.ts';
import { flagOf, parseNumber } from '../../dataset/optionText.ts';
import { columnOf, unreadableOf } from '../../dataset/queries.ts';
import { InputError } from '../../runtime/errors.ts';
import { listed } from '../../runtime/wording.ts';
import type { LabelContext, Task } from './options.ts';
import { classValues, numberedClasses } from './task.ts';

export interface Label {
  name: string;
  task: Task;
  column: NumberColumn | CategoryColumn;
  /** The classes of a column of numbers, in order. */
  values?: number[];
  warning?: string;
}

/** What an option that is given by label, such as `tasks`, says of the column `name`. */
export function chosenFor<T>(
  { dataset }: LabelContext,
  option: Record<string, T> | undefined,
  name: string,
): T | undefined {
  const named = Object.entries(option ?? {}).filter(
    ([key]) => findColumn(dataset.columns, key, dataset.name).name === name,
  );
  return named.at(0)?.[1];
}

/** A column's values without the limits among them, and without those of `ignored` records. */
export function exactValues({ values, bounds }: NumberColumn, ignored: Iterable<number> = []): Float64Array {
  const exact = values.map((value, record) => (bounds?.[record] ? NaN : value));
  for (const record of ignored) exact[record] = NaN;
  return exact;
}

/** Words become gaps. AnnData stores doses and times as categories, and a table may have more words than numbers. */
function asMeasurement(name: string, { categories, codes }: CategoryColumn): Label {
  const numbers = categories.map(parseNumber);
  const words = categories.filter((_, code) => Number.isNaN(numbers[code])).map((word) => `"${word.slice(0, 100)}"`);
  if (words.length > 0 && words.length === categories.length) {
    throw new InputError(`"${name}" cannot be a measurement: ${words[0]} is not a number.`, 'Leave out its --task.');
  }
  return {
    name,
    task: 'regression',
    column: { type: 'number', values: Float64Array.from(codes, (code) => numbers[code] ?? NaN) },
    warning:
      words.length > 0 ? `In "${name}", what is no plain number counts as missing: ${listed(words, 3)}.` : undefined,
  };
}

function labelFrom(name: string, column: Column, chosen: Task | undefined, unreadable: number[]): Label {
  if (column.type !== 'number') {
    const categories = asCategories(column);
    return chosen === 'regression'
      ? asMeasurement(name, categories)
      : { name, task: 'classification', column: categories };
  }
  if (column.bounds && chosen && chosen !== 'regression') {
    throw new InputError(`"${name}" has censored values, which are no classes.`, 'Leave out --bounds or --task.');
  }
  if (chosen === 'regression' || column.bounds) return { name, task: 'regression', column };
  const readable = exactValues(column, unreadable);
  // A class whose only record is unreadable leaves no gap.
  const guessed = numberedClasses(name, readable) ?? numberedClasses(name, column.values);
  const values = guessed ?? (chosen && classValues(readable));
  if (!values) return { name, task: 'regression', column };
  const areCodes = values.every((value, code) => value === code);
  return { name, task: areCodes ? 'classification' : (chosen ?? 'classification-as-is'), column, values };
}

/** The label columns in force: the recipe's or, if it names none, those that were detected. */
export function labelsOf({ recipe, dataset }: LabelContext): string[] {
  return recipe.encoding.labels ?? dataset.labels;
}

/** Whether censored values go into `y`, with their bounds beside them. */
export function keepsBounds({ recipe }: LabelContext): boolean {
  return recipe.source.bounds === 'keep';
}

/** The columns `names` as labels, each once. */
export function labelsNamed(context: LabelContext, names: string[]): Promise<Label[]> {
  const { columns, name: file } = context.dataset;
  const exact = new Set(names.map((name) => findColumn(columns, name, file).name));
  return Promise.all(
    Array.from(exact, (name) => {
      const chosen = chosenFor(context, context.recipe.encoding.tasks, name);
      return context.stage(`label ${name}`, chosen ?? null, async (own) =>
        labelFrom(name, await columnOf(own, name), chosen, [...(await unreadableOf(own)).keys()]),
      );
    }),
  );
}

/** What an option says of a column that is none of `labels` would be ignored without a word. */
export function idleWarnings({ recipe, dataset }: LabelContext, key: 'tasks' | 'positive', labels: string[]): string[] {
  return Object.keys(recipe.encoding[key] ?? {})
    .filter((name) => !labels.includes(findColumn(dataset.columns, name, dataset.name).name))
    .map((name) => `${flagOf(key)} names "${name}", which is not a label. Add it to --labels.`);
}
