import { DROPPED, type Assignment } from '../dataset/assignment.ts';
import { findColumn } from '../dataset/column.ts';
import type { Context } from '../dataset/kind.ts';
import { columnOf, labelsOf, unreadableOf } from '../dataset/queries.ts';
import { InputError } from '../runtime/errors.ts';
import { type Classes, classesOf } from './classes.ts';
import { isSeeded, methodOf } from './options.ts';

const MOST_CLASSES_SHOWN = 50;

/** How one label falls in the splits. */
export interface LabelShares {
  name: string;
  type: Classes['type'];
  /** Whether the method tried to even it out. */
  balanced: boolean;
  /** Past fifty, the rarest are counted together as the last. */
  classes: string[];
  /** For each split, its records in each class. */
  counts: number[][];
  /** For each split, its records without this label. */
  missing: number[];
  /** For each split, how many classes it has none of though another split has. */
  lacking: { count: number; examples: string[] }[];
}

export function classesNamed(context: Context, names: string[]): Promise<Classes[]> {
  const { columns, name: file } = context.dataset;
  const exact = new Set(names.map((name) => findColumn(columns, name, file).name));
  return Promise.all(
    Array.from(exact, (name) =>
      context.stage(`classes ${name}`, null, async (own) =>
        classesOf(name, await columnOf(own, name), (await unreadableOf(own)).keys()),
      ),
    ),
  );
}

/** Only `stratified` looks at the labels chosen for export: otherwise choosing them would change the split. */
export function labelsToBalance(context: Context): string[] {
  const { recipe, dataset } = context;
  const { stratify } = recipe.split;
  const method = methodOf(recipe.split);
  if (!isSeeded(method)) return [];
  if (method === 'random') return stratify ?? [];
  if (method !== 'stratified') return stratify ?? dataset.labels;
  const names = stratify ?? labelsOf(context);
  if (names.length === 0)
    throw new InputError(`${dataset.name} has no label to balance.`, 'Name a column with --stratify.');
  return names;
}

/** The labels that a split is judged by: those it balances, and those that will be exported. */
export function labelsToShow(context: Context): string[] {
  return [...new Set([...(context.recipe.split.stratify ?? []), ...labelsOf(context)])];
}

export function labelShares(
  { name, type, classes, codes }: Classes,
  { names, split }: Assignment,
  balanced: boolean,
): LabelShares {
  const tallies = names.map(() => new Uint32Array(classes.length + 1));
  for (let record = 0; record < split.length; record++) {
    if (split[record] !== DROPPED) tallies[split[record]][codes[record] + 1]++;
  }
  const totals = classes.map((_, code) => tallies.reduce((sum, tally) => sum + tally[code + 1], 0));
  const present = [...classes.keys()].filter((code) => totals[code] > 0);
  const crowded = present.length > MOST_CLASSES_SHOWN;
  const shown = crowded ? [...present].sort((a, b) => totals[b] - totals[a]) : [...present];
  const others = crowded ? shown.splice(MOST_CLASSES_SHOWN - 1) : [];
  return {
    name,
    type,
    balanced,
    classes: [...shown.map((code) => classes[code]), ...(crowded ? [`${others.length} others`] : [])],
    counts: tallies.map((tally) => [
      ...shown.map((code) => tally[code + 1]),
      ...(crowded ? [others.reduce((sum, code) => sum + tally[code + 1], 0)] : []),
    ]),
    missing: tallies.map((tally) => tally[0]),
    lacking: tallies.map((tally) => {
      const absent = present.filter((code) => tally[code + 1] === 0);
      return { count: absent.length, examples: absent.slice(0, 3).map((code) => classes[code]) };
    }),
  };
}
