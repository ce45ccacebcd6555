import { DROPPED } from '../../dataset/assignment.ts';
import { asCategories } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Groups, Spans } from '../../dataset/similarity.ts';
import { graphOf } from '../../neighbours/search.ts';
import { UsageError } from '../../runtime/errors.ts';
import { defineTask } from '../../runtime/task.ts';
import { counted, formatCount, formatShare, listed } from '../../runtime/wording.ts';
import { type Method, methodOf } from '../options.ts';
import { columnNamed, poseProblem } from '../pose.ts';
import { FREE, type Problem } from '../problem.ts';
import { targetsOf } from '../targets.ts';
import { unitsOf } from '../units.ts';
import { butinaSimilarity, clustersOf } from './butina.ts';
import { asGiven } from './column.ts';
import { orderKeys } from './dates.ts';
import { placeGroups } from './groups.ts';
import { placeInOrder } from './ordered.ts';
import type { Outcome, Result } from './outcome.ts';
import { placeAtRandom } from './random.ts';
import { type Neighbours, placeApart } from './similarity.ts';
import { placeSpans } from './spans.ts';

type Posed<T> = T & { problem: Problem };

export const tasks = {
  random: defineTask('split.random', ({ problem, blockSize }: Posed<{ blockSize?: number }>, job) => placeAtRandom(problem, blockSize, job)),
  groups: defineTask('split.groups', ({ problem, groups, bond }: Posed<{ groups: Groups; bond: string }>, job) => placeGroups(problem, groups, bond, job)),
  ordered: defineTask('split.ordered', ({ problem, keys }: Posed<{ keys?: Float64Array }>) => placeInOrder(problem, keys)),
  spans: defineTask('split.spans', ({ problem, spans, blockSize }: Posed<{ spans: Spans; blockSize?: number }>, job) => placeSpans(problem, spans, blockSize, job)),
  apart: defineTask('split.apart', ({ problem, ...neighbours }: Posed<Neighbours>, job) => placeApart(problem, neighbours, job)),
};

/** The groups that `--group-by` asks for, if it does. */
export async function chosenGroups(context: Context): Promise<Groups | undefined> {
  const { groupBy } = context.recipe.split;
  return groupBy ? asCategories(await columnNamed(context, groupBy)).codes : undefined;
}

async function atRandom(context: Context, problem: Problem): Promise<Result> {
  const { blockSize } = context.recipe.split;
  return {
    placement: await context.job.run(tasks.random({ problem, blockSize })),
    how: problem.cutFrom ? 'at random by sequence or stretch, with no overlap between splits' : 'at random',
    obstacle: problem.cutFrom
      ? 'overlapping windows stay together. Use a longer stride, or set --block-size.'
      : 'mates stay together, and there are too few templates.',
  };
}

/** `noun` names one of the groups, and `remedy` says how to get smaller ones. */
async function keepingWhole(context: Context, problem: Problem, own: Groups, noun: string, remedy: string): Promise<Result> {
  const { split } = problem.start;
  const { size } = unitsOf(split.map((part) => (part === DROPPED ? part : FREE)), own, problem.names, '');
  const largest = size.reduce((most, count) => Math.max(most, count), 0) / size.reduce((sum, count) => sum + count, 0);
  return {
    placement: await context.job.run(tasks.groups({ problem, groups: own, bond: `are in one ${noun}` })),
    how: `keeping each ${noun} whole`,
    obstacle: `each ${noun} stays whole, there ${size.length === 1 ? 'is' : 'are'} ${formatCount(size.length)}, and the largest holds ${formatShare(largest)} of the records. ${remedy}`,
  };
}

async function byColumn(context: Context, problem: Problem, name: string): Promise<Result> {
  const { codes } = asCategories(await columnNamed(context, name));
  const result = await keepingWhole(context, problem, codes, `group of "${name}"`, 'Group by a finer column, or ask for other sizes.');
  const alone = codes.reduce((count, code, record) => count + Number(code < 0 && problem.start.split[record] !== DROPPED), 0);
  const warning = `"${name}" is missing for ${counted(alone, 'record')}, so each is a group of its own. Filter them out if they may be related.`;
  return { ...result, grouped: true, warnings: alone > 0 ? [warning] : [] };
}

async function bySimilarity(context: Context, problem: Problem): Promise<Result> {
  const { recipe, job } = context;
  const similarity = await context.kind.similarity(context);
  if (similarity.type === 'groups') return byColumn(context, problem, similarity.column);
  if (similarity.type === 'spans') {
    const { blockSize } = recipe.split;
    return {
      placement: await job.run(tasks.spans({ problem, spans: similarity.spans, blockSize })),
      how: `by genomic blocks${blockSize ? ` of ${formatCount(blockSize)} bases` : ''}, so that no two that overlap or share a template lie in different splits`,
      obstacle: 'each block stays whole, and the records lie in too few. Try another --block-size, or other sizes.',
    };
  }
  const threshold = recipe.split.threshold ?? similarity.defaultThreshold;
  const graph = await graphOf(context, similarity, threshold);
  const groups = await chosenGroups(context);
  const crowded = `There are so many pairs of neighbours at ${threshold} that the densest clusters were kept whole. No pair leaks; a higher threshold gives the method more freedom.`;
  return {
    placement: await job.run(tasks.apart({ problem, graph, threshold, groups })),
    how: `so that no two ${similarity.exhaustive ? 'with' : 'found to have'} ${similarity.measure} of ${threshold} or more lie in different splits${groups ? `, nor two of one "${recipe.split.groupBy}"` : ''}`,
    obstacle: `at ${threshold} most records are in clusters too dense to cut. Raise the threshold, or ask for other sizes.`,
    threshold,
    grouped: true,
    warnings: [...((await similarity.warnings?.(threshold, job)) ?? []), ...(graph.crowds ? [crowded] : [])],
  };
}

const runners: Record<Exclude<Method, 'column'>, (context: Context, problem: Problem) => Promise<Result>> = {
  random: atRandom,
  stratified: atRandom,
  similarity: bySimilarity,

  group(context, problem) {
    const { groupBy } = context.recipe.split;
    if (groupBy) return byColumn(context, problem, groupBy);
    const columns = context.dataset.columns.filter(({ type }) => type === 'category').map(({ name }) => name);
    throw new UsageError('The group method needs a column.', `Name one with --group-by${columns.length > 0 ? `, such as ${listed(columns, 5).replace(' and ', ' or ')}` : ''}.`);
  },

  async scaffold(context, problem) {
    const { kind, dataset } = context;
    if (!kind.scaffolds) throw new UsageError(`${dataset.name} holds ${dataset.kind}, which have no scaffolds.`, 'Use the similarity or group method.');
    return keepingWhole(context, problem, await kind.scaffolds(context), 'Bemis-Murcko scaffold', 'Ask for other sizes, or use the similarity method.');
  },

  async butina(context, problem) {
    const { similarity, threshold } = await butinaSimilarity(context);
    const result = await keepingWhole(context, problem, await clustersOf(context), 'Butina cluster', 'Raise the threshold, or ask for other sizes.');
    return { ...result, threshold, how: `${result.how}, at ${similarity.measure} of ${threshold}` };
  },

  async ordered(context, problem) {
    const { orderBy, dateOrder } = context.recipe.split;
    const keys = orderBy ? orderKeys(await columnNamed(context, orderBy), orderBy, context.dataset.name, dateOrder) : undefined;
    return {
      placement: await context.job.run(tasks.ordered({ problem, keys })),
      how: orderBy ? `in the order of "${orderBy}"` : 'in the order of the file',
      obstacle: orderBy ? `records with the same "${orderBy}" stay together. Order by a finer column, or ask for other sizes.` : 'mates and overlapping windows stay together.',
    };
  },
};

/** Divides the records by the recipe's method. */
export async function runMethod(context: Context): Promise<Outcome> {
  const options = context.recipe.split;
  const method = methodOf(options);
  if (method === 'column') return asGiven(context);
  const problem = await poseProblem(context, targetsOf(options));
  const { names, shares, labels, seed, start } = problem;
  if (!start.split.some((part) => part !== DROPPED)) return { names, shares, placement: start, description: '' };

  const { how, obstacle, grouped, warnings = [], ...result } = await runners[method](context, problem);
  if (options.groupBy && !grouped) {
    warnings.push(`The ${method} method does not keep the groups of "${options.groupBy}" whole. The group method does.`);
  }
  const balancing = labels.length > 0 ? `, balancing ${labels.length > 3 ? `${labels.length} labels` : listed(labels.map(({ name }) => `"${name}"`))}` : '';
  const pinned = start.split.some((part) => part < FREE);
  return {
    ...result,
    names,
    shares,
    warnings,
    obstacle: pinned ? 'the pins, and what must stay with them, allow no better. Change the pins, or ask for other sizes.' : obstacle,
    description: `Records were split ${how}${balancing}${pinned ? ', around pinned records' : ''}${method === 'ordered' ? '' : ` (seed ${seed})`}.`,
  };
}
