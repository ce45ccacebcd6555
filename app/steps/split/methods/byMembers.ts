// Records that each hold many members, as contigs hold reads. The sizes are shares of the members.
import { DROPPED } from '../../../dataset/assignment.ts';
import type { Members } from '../../../dataset/dataset.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import { formatCount, formatShare } from '../../../runtime/wording.ts';
import { groupColumns, type SplitContext } from '../options.ts';
import { balance } from '../placing/balance.ts';
import { groupingName, groupingOf } from '../problem/grouping.ts';
import { copyOf, type Problem } from '../problem/problem.ts';
import { spread, unitsOf } from '../problem/units.ts';
import type { Result } from './outcome.ts';

const placeWeighted = defineTask(
  'split.weighted',
  ({ problem, groups, counts }: { problem: Problem; groups?: Groups; counts: Uint32Array }, job) => {
    const placement = copyOf(problem.start);
    const units = unitsOf(placement.split, groups, problem.names, 'are in one group');
    const size = units.size.fill(0);
    for (const [record, part] of placement.split.entries())
      if (part !== DROPPED) size[units.of[record]] += counts[record];
    spread(units, balance(units, problem, seededRandom(problem.seed), job), placement.split);
    return { placement, size };
  },
);

export async function byMembers(context: SplitContext, problem: Problem, members: Members): Promise<Result> {
  const columns = groupColumns(context.recipe.split);
  const groups = columns.length > 0 ? (await groupingOf(context, columns, problem.start.split)).codes : undefined;
  const { placement, size } = await context.job.run(placeWeighted({ problem, groups, counts: members.counts }));
  const whole = groups ? `group of ${groupingName(columns)}` : context.dataset.noun;
  const largest = size.reduce((most, count) => Math.max(most, count)) / size.reduce((sum, count) => sum + count);
  const which =
    size.length === 1
      ? 'there is only one'
      : `the largest of ${formatCount(size.length)} holds ${formatShare(largest)}`;
  return {
    placement,
    grouped: true,
    how: `by ${whole}, with sizes counted in ${members.noun}s`,
    obstacle: () => `each ${whole} stays whole, and ${which}. Split by smaller blocks, or ask for other sizes.`,
  };
}
