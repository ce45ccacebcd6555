// How like the whole each split is. A test set of outliers has no leak, and still asks the wrong question.
import { DROPPED } from '../../../dataset/assignment.ts';
import { rowRange } from '../../../dataset/column.ts';
import type { PairSimilarity } from '../../../dataset/similarity.ts';
import { formatShare } from '../../../runtime/wording.ts';
import { thresholdOf } from '../../neighbours/measure.ts';
import { graphOf } from '../../neighbours/search.ts';
import { isRepresentative, type MethodOptions, namesContigs, type SplitContext } from '../../split/options.ts';
import { poseProblem } from '../../split/problem/pose.ts';
import { isolationOf } from '../../split/problem/traits.ts';
import type { Split } from '../../split/split.ts';
import type { Makeup } from '../findings.ts';

/** The gap to the whole, in the share of records with no neighbour, from which the user is told. */
const WIDE_GAP = 0.05;

export async function makeupOf(
  context: SplitContext,
  similarity: PairSimilarity,
  { names, asked, split }: Split,
): Promise<Makeup> {
  const threshold = thresholdOf(context, similarity);
  const { start } = await poseProblem(context, { names, shares: asked });
  const isolated = isolationOf(await graphOf(context, similarity, threshold), threshold, start.split);
  const sizes = await similarity.size?.of(context.job);
  const rowOf = (name: string, records: Uint32Array): Makeup['rows'][number] => {
    const sorted = sizes && Float64Array.from(records, (record) => sizes[record]).sort();
    return {
      split: name,
      records: records.length,
      withoutNeighbour: records.reduce((sum, record) => sum + isolated[record], 0) / records.length,
      medianSize: sorted && (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2,
    };
  };
  const whole = rowRange(0, split.length).filter((record) => start.split[record] !== DROPPED);
  const parts = names.map((name, part) =>
    rowOf(
      name,
      whole.filter((record) => split[record] === part),
    ),
  );
  return { unit: similarity.size?.unit, rows: [rowOf('all', whole), ...parts.filter(({ records }) => records > 0)] };
}

/** Warns of the held-out split that is least like the whole, if that is more than a random draw would explain. */
export function makeupWarnings({ rows: [whole, ...parts] }: Makeup, options: MethodOptions, noun: string): string[] {
  const usual = whole.withoutNeighbour;
  const gap = ({ withoutNeighbour }: Makeup['rows'][number]): number => Math.abs(withoutNeighbour - usual);
  const worst = parts
    .filter(
      (part) =>
        part.split !== 'train' && gap(part) > Math.max(WIDE_GAP, 3 * Math.sqrt((usual * (1 - usual)) / part.records)),
    )
    .sort((a, b) => gap(b) - gap(a))
    .at(0);
  if (!worst) return [];
  const remedy = isRepresentative(options)
    ? 'No split was found that does better at a fair price; a higher threshold leaves more freedom.'
    : 'To even that out, use --representative or --method leak-free.';
  return [
    `${worst.split} is not like the data: ${formatShare(worst.withoutNeighbour)} of its ${noun}s have no neighbour at all, against ${formatShare(usual)} of the whole. ${namesContigs(options) ? 'Other contigs may be more typical.' : remedy}`,
  ];
}
