// What stands for a label's classes in `y`.
import type { CategoryColumn } from '../../dataset/column.ts';
import { InputError } from '../../runtime/errors.ts';
import { listed } from '../../runtime/wording.ts';
import { chosenFor, type Label, labelsNamed, labelsOf } from './label.ts';
import type { LabelContext } from './options.ts';

function categoriesOf({ column, values = [] }: Label): CategoryColumn {
  if (column.type === 'category') return column;
  const codeOf = new Map(values.map((value, code) => [value, code]));
  const codes = Int32Array.from(column.values, (value) => codeOf.get(value) ?? -1);
  return { type: 'category', codes, categories: values.map(String) };
}

function againstTheRest(label: Label, positive: string): Label {
  const { name } = label;
  if (label.task === 'regression') {
    throw new InputError(`"${name}" is a measurement, and has no positive class.`, 'Make it classes with --task.');
  }
  const { codes, categories } = categoriesOf(label);
  const chosen = categories.indexOf(positive);
  if (chosen < 0) {
    throw new InputError(`"${name}" has no class "${positive}".`, `Its classes are ${listed(categories, 20)}.`);
  }
  const rest = categories.length === 2 ? categories[1 - chosen] : `not ${positive}`;
  const recoded = codes.map((code) => (code < 0 ? code : Number(code === chosen)));
  return { name, task: 'classification', column: { type: 'category', codes: recoded, categories: [rest, positive] } };
}

/** The labels in force, with columns that hold what `y` does: a category's code, or a number. */
export async function codedLabels(context: LabelContext): Promise<Label[]> {
  return (await labelsNamed(context, labelsOf(context))).map((label) => {
    const positive = chosenFor(context, context.recipe.encoding.positive, label.name);
    if (positive !== undefined) return againstTheRest(label, positive);
    const renumbered = label.task === 'classification' && label.values?.some((value, code) => value !== code);
    return renumbered ? { name: label.name, task: label.task, column: categoriesOf(label) } : label;
  });
}

/** A record's value in `y`. */
export function valueOf({ column }: Pick<Label, 'column'>, record: number): number {
  if (column.type === 'number') return column.values[record];
  return column.codes[record] < 0 ? NaN : column.codes[record];
}

export function boundsOf({ column }: Pick<Label, 'column'>): Int8Array | undefined {
  return column.type === 'number' ? column.bounds : undefined;
}

/** What a user checks of a label. */
export interface LabelSummary {
  name: string;
  task: 'classification' | 'regression';
  classes?: string[];
  /** Each class's value in `y`, if those are not 0, 1, 2 and so on. */
  values?: number[];
}

export function summaryOfLabel({ name, task, column, values }: Label): LabelSummary {
  if (task === 'regression') return { name, task };
  const classes = column.type === 'category' ? column.categories : values?.map(String);
  return { name, task: 'classification', classes, ...(task === 'classification-as-is' && { values }) };
}
