import { asCategories } from '../dataset/column.ts';
import type { Context } from '../dataset/kind.ts';
import { unreadableOf } from '../dataset/queries.ts';
import type { Groups } from '../dataset/similarity.ts';
import { InputError } from '../runtime/errors.ts';
import { defineTask } from '../runtime/task.ts';
import { placeGroups } from './methods/groups.ts';
import { methodOf } from './options.ts';
import { columnNamed, poseProblem } from './pose.ts';
import type { Problem } from './problem.ts';
import { targetsOf } from './targets.ts';

const place = defineTask('split.groups', ({ problem, groups }: { problem: Problem; groups?: Groups }, job) =>
  placeGroups(problem, groups, 'are in one group', job),
);

export async function planOf(context: Context) {
  const { recipe, kind, job } = context;
  const method = methodOf(recipe.split);
  const problem = await poseProblem(context, targetsOf(recipe.split));
  let groups: Groups | undefined;
  if (method === 'group' && recipe.split.groupBy)
    groups = asCategories(await columnNamed(context, recipe.split.groupBy)).codes;
  else if (method === 'scaffold' && kind.scaffolds) groups = await kind.scaffolds(context);
  else if (method !== 'random' && method !== 'stratified')
    throw new InputError(`This version cannot split by ${method}.`);
  return {
    ...problem,
    threshold: undefined,
    description: `Records were split by the ${method} method.`,
    obstacle: 'the groups are too large.',
    warnings: [] as string[],
    reasons: await unreadableOf(context),
    place: () => job.run(place({ problem, groups })),
  };
}
