import { DROPPED } from '../../../dataset/assignment.ts';
import { type Column, findColumn } from '../../../dataset/column.ts';
import { passes } from '../../../dataset/filter.ts';
import { columnOf, unreadableOf } from '../../../dataset/queries.ts';
import type { Kinship } from '../../../dataset/similarity.ts';
import { classesNamed, labelsToBalance } from '../labels.ts';
import { DEFAULT_SEED, type SplitContext } from '../options.ts';
import { readSplitTable } from '../table/read.ts';
import { applyPins, fullSplits } from './pins.ts';
import { drop, FREE, type Placement, type Problem } from './problem.ts';
import type { Targets } from './targets.ts';

/** A column as the user names it. With a split table, `assignment` is one more, so that pins can refer to it. */
export async function columnNamed(context: SplitContext, name: string): Promise<Column> {
  const { assignment } = context.recipe.split;
  if (assignment && name === 'assignment') return (await readSplitTable(context, assignment)).column;
  return columnOf(context, findColumn(context.dataset.columns, name, context.dataset.name).name);
}

export async function kinshipOf(context: SplitContext): Promise<Kinship> {
  return (await context.kind.kinship?.(context)) ?? {};
}

/** Every record free, except those that are unreadable or fail a filter. */
export async function usableOf(context: SplitContext): Promise<Placement> {
  const { recipe, dataset } = context;
  const start: Placement = { split: new Uint8Array(dataset.length).fill(FREE), cause: new Uint8Array(dataset.length) };
  for (const record of (await unreadableOf(context)).keys()) drop(start, record, 'unreadable');
  for (const filter of recipe.filters) {
    const passed = passes(filter, await columnNamed(context, filter.column));
    for (let record = 0; record < passed.length; record++) {
      if (!passed[record] && start.split[record] !== DROPPED) drop(start, record, 'filtered');
    }
  }
  return start;
}

/** Gathers what the recipe asks of any method. */
export async function poseProblem(context: SplitContext, targets: Targets): Promise<Problem> {
  const { recipe } = context;
  const start = await usableOf(context);
  await applyPins(start, recipe.split.pins ?? [], targets.names, (name) => columnNamed(context, name));
  return {
    ...targets,
    ...(await kinshipOf(context)),
    seed: recipe.split.seed ?? DEFAULT_SEED,
    start,
    full: fullSplits(start.split, targets.shares, context.dataset.members?.counts),
    labels: await classesNamed(context, labelsToBalance(context)),
  };
}
