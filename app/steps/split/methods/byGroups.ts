import { DROPPED } from '../../../dataset/assignment.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { counted, formatCount, formatShare } from '../../../runtime/wording.ts';
import type { Parts } from '../../neighbours/screen.ts';
import { groupingWarnings } from '../problem/groupingWarnings.ts';
import { withoutControls } from './controls.ts';
import { keepsApart, methodOf, type SplitContext } from '../options.ts';
import { groupingName, groupingOf } from '../problem/grouping.ts';
import { FREE, type Problem, unpinned } from '../problem/problem.ts';
import { unitsOf } from '../problem/units.ts';
import type { Result } from './outcome.ts';
import { tasks } from './tasks.ts';

/** `noun` names one of the groups, and `remedy` says how to get smaller ones. */
export async function keepingWhole(
  context: SplitContext,
  problem: Problem,
  groups: Groups,
  noun: string,
  remedy: string,
): Promise<Result> {
  const placement = await context.job.run(tasks.groups({ problem, groups, bond: `are in one ${noun}` }));
  return {
    placement,
    how: `keeping each ${noun} whole`,
    obstacle() {
      const { size } = unitsOf(unpinned(problem.start.split), groups, problem.names, '');
      const largest = size.reduce((most, count) => Math.max(most, count)) / size.reduce((sum, count) => sum + count);
      const which =
        size.length === 1
          ? 'there is only one'
          : `the largest of ${formatCount(size.length)} holds ${formatShare(largest)} of the records`;
      return `each ${noun} stays whole, and ${which}. ${remedy}`;
    },
  };
}

export async function byColumns(context: SplitContext, problem: Problem, columns: string[]): Promise<Result> {
  const { recipe, job } = context;
  const name = groupingName(columns);
  const { codes, controls, parts } = await groupingOf(context, columns, problem.start.split);
  const rest = controls ? withoutControls(problem, controls) : problem;
  const { split } = rest.start;
  const warnings = await groupingWarnings(context, columns);
  const alone = codes.reduce((count, code, record) => count + Number(code < 0 && split[record] !== DROPPED), 0);
  if (alone > 0)
    warnings.push(
      `${name} is missing for ${counted(alone, 'record')}, which may therefore go anywhere. Filter them out if they may be related.`,
    );

  const result =
    parts && keepsApart(methodOf(recipe.split))
      ? await keepingPartsWhole(context, rest, codes, parts, name)
      : await keepingValuesWhole(context, rest, codes, columns);
  return {
    ...result,
    ...(controls && {
      placement: await job.run(tasks.controls({ problem, placed: result.placement, controls })),
      how: `${result.how}, with the controls divided among all splits`,
    }),
    grouped: true,
    warnings: [...warnings, ...(result.warnings ?? [])],
  };
}

async function keepingPartsWhole(
  { job }: SplitContext,
  problem: Problem,
  groups: Groups,
  parts: Parts,
  name: string,
): Promise<Result> {
  return {
    placement: await job.run(tasks.combinations({ problem, groups, parts })),
    how: `so that no perturbation of ${name} lies in two splits, alone or in a combination`,
    obstacle: () => 'each perturbation stays whole, and there are too few. Ask for other sizes.',
  };
}

async function keepingValuesWhole(
  context: SplitContext,
  problem: Problem,
  codes: Groups,
  columns: string[],
): Promise<Result> {
  const { split } = problem.start;
  const name = groupingName(columns);
  const across = pinsCutAcross(context, split, codes);
  const groups = across ? codes.map((code, record) => (split[record] === FREE ? code : -1)) : codes;
  const result = await keepingWhole(
    context,
    problem,
    groups,
    `group of ${name}`,
    columns.length > 1
      ? 'Groups that share a record are one, so group by fewer columns.'
      : 'Group by a finer column, or ask for other sizes.',
  );
  const divided = across ? countDivided(codes, result.placement.split) : 0;
  const warning = `The pins divide ${counted(divided, 'group')} of ${name}: pinned records stay put, and only the rest of each group is kept whole.`;
  return { ...result, warnings: divided > 0 ? [warning] : [] };
}

/**
 * A pinned record usually takes its group along. Not so when the pins hold out something that runs through the
 * groups, such as a cell type through all donors, or a perturbation within a cell type.
 */
function pinsCutAcross({ recipe }: SplitContext, split: Uint8Array, groups: Groups): boolean {
  const pins = (recipe.split.pins ?? []).filter((pin) => pin.split !== 'dropped');
  if (methodOf(recipe.split) !== 'group' || pins.length === 0) return false;
  if (pins.some((pin) => 'within' in pin && pin.within)) return true;
  const touched = new Set(groups.filter((_, record) => split[record] < FREE));
  const oneSplit = pins.every((pin) => pin.split === pins[0].split);
  return oneSplit && groups.every((group, record) => group < 0 || split[record] === DROPPED || touched.has(group));
}

function countDivided(groups: Groups, split: Uint8Array): number {
  const home = new Map<number, number>();
  const divided = new Set<number>();
  groups.forEach((group, record) => {
    if (group < 0 || split[record] === DROPPED) return;
    if ((home.get(group) ?? split[record]) !== split[record]) divided.add(group);
    home.set(group, split[record]);
  });
  return divided.size;
}
