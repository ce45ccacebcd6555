import { asCategories } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Groups, PairSimilarity, Spans } from '../../dataset/similarity.ts';
import { graphOf } from '../../neighbours/search.ts';
import { sha256 } from '../../runtime/checksum.ts';
import { formatCount } from '../../runtime/wording.ts';
import { columnNamed } from '../pose.ts';
import type { Placement, Problem } from '../problem.ts';
import { byColumn } from './byGroups.ts';
import type { Result } from './outcome.ts';
import { tasks } from './tasks.ts';

/** Raise it with any change to what `placeApart` returns, which the recorded splits in methods.test.ts will show. */
const VERSION = 1;
/** Below this many records, cutting again is quicker than the disk. */
const WORTH_CACHING = 20_000;

/** The groups that `--group-by` asks for, if it does. */
export async function chosenGroups(context: Context): Promise<Groups | undefined> {
  const { groupBy } = context.recipe.split;
  return groupBy ? asCategories(await columnNamed(context, groupBy)).codes : undefined;
}

export async function bySimilarity(context: Context, problem: Problem): Promise<Result> {
  const similarity = await context.kind.similarity(context);
  if (similarity.type === 'groups') return byColumn(context, problem, similarity.column);
  if (similarity.type === 'spans') return byBlocks(context, problem, similarity.spans, context.recipe.split.blockSize);
  return byPairs(context, problem, similarity);
}

export async function byBlocks({ job }: Context, problem: Problem, spans: Spans, blockSize?: number): Promise<Result> {
  const blocks = blockSize ? `genomic blocks of ${formatCount(blockSize)} bases` : 'genomic blocks';
  return {
    placement: await job.run(tasks.spans({ problem, spans, blockSize })),
    how: `by ${blocks}, so that no two that overlap or share a template lie in different splits`,
    obstacle: () => 'each block stays whole, and the records lie in too few. Try another --block-size, or other sizes.',
  };
}

async function byPairs(context: Context, problem: Problem, similarity: PairSimilarity): Promise<Result> {
  const { recipe, dataset, job } = context;
  const threshold = recipe.split.threshold ?? similarity.defaultThreshold;
  const graph = await graphOf(context, similarity, threshold);
  const groups = await chosenGroups(context);
  const place = (): Promise<Placement> => job.run(tasks.apart({ problem, graph, threshold, groups }));
  const placement = await (dataset.length < WORTH_CACHING
    ? place()
    : job.cache.remember(['split', VERSION, similarity.key, threshold, digest([problem, groups])], place));

  const warnings = (await similarity.warnings?.(threshold, job)) ?? [];
  const crowded = `There are so many pairs of neighbours at ${threshold} that the densest clusters were kept whole. No pair leaks; a higher threshold leaves more freedom.`;
  const pairs = `${similarity.exhaustive ? 'with' : 'found to have'} ${similarity.measure} of ${threshold} or more`;
  return {
    placement,
    how: `so that no two ${pairs} lie in different splits${groups ? `, nor two of one "${recipe.split.groupBy}"` : ''}`,
    obstacle: () =>
      `at ${threshold} too many records are in clusters too dense to cut. Raise the threshold, or ask for other sizes.`,
    threshold,
    grouped: true,
    warnings: graph.crowds ? [...warnings, crowded] : warnings,
  };
}

function digest(value: unknown): string {
  return sha256(
    JSON.stringify(value, (_, part: unknown) =>
      ArrayBuffer.isView(part) ? sha256(new Uint8Array(part.buffer, part.byteOffset, part.byteLength)) : part,
    ),
  );
}
