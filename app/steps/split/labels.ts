import { type Assignment, DROPPED } from '../../dataset/assignment.ts';
import { unreadableOf } from '../../dataset/queries.ts';
import { InputError } from '../../runtime/errors.ts';
import { labelsNamed, labelsOf } from '../labels/label.ts';
import { isSeeded, methodOf, type MethodOptions, type SplitContext } from './options.ts';
import { type Classes, classesOf } from './problem/classes.ts';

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

export async function classesNamed(context: SplitContext, names: string[]): Promise<Classes[]> {
  const labels = await labelsNamed(context, names);
  return Promise.all(
    labels.map((label) =>
      context.stage(`classes ${label.name}`, label.task, async (own) =>
        classesOf(label, (await unreadableOf(own)).keys()),
      ),
    ),
  );
}

/** Whether the options leave it to the detected labels what is balanced. */
export function balancesDetected(options: MethodOptions): boolean {
  const method = methodOf(options);
  return isSeeded(method) && method !== 'random' && method !== 'stratified' && !options.stratify;
}

/** Only `stratified` looks at the labels chosen for export: otherwise choosing them would change the split. */
export function labelsToBalance(context: SplitContext): string[] {
  const { recipe, dataset } = context;
  const { stratify, detectedLabels = dataset.labels } = recipe.split;
  const method = methodOf(recipe.split);
  if (balancesDetected(recipe.split)) return detectedLabels;
  if (method !== 'stratified') return isSeeded(method) ? (stratify ?? []) : [];
  const names = stratify ?? labelsOf(context);
  if (names.length === 0)
    throw new InputError(`${dataset.name} has no label to balance.`, 'Name a column with --stratify.');
  return names;
}

/** The labels that a split is judged by: those it balances, and those that will be exported. */
export function labelsToShow(context: SplitContext): string[] {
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
