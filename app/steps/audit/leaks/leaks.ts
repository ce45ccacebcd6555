import { similarityOf, thresholdOf } from '../../neighbours/measure.ts';
import { visitPairs } from '../../neighbours/pairs.ts';
import { graphOf } from '../../neighbours/search.ts';
import { groupColumns, type SplitContext } from '../../split/options.ts';
import { groupingName, groupingOf } from '../../split/problem/grouping.ts';
import { kinshipOf } from '../../split/problem/pose.ts';
import { countParts, hasFolds, TEST, TRAIN } from '../../split/problem/targets.ts';
import { splitKey, splitOf } from '../../split/split.ts';
import type { Audit, Leakage } from '../findings.ts';
import { groupLeaks } from './groups.ts';
import { spanLeaks } from './overlaps.ts';
import { crossPairs, type Leaks, leaksOf, Tally } from './tally.ts';

export type Measured = Pick<Audit, 'definition' | 'between' | 'exposed' | 'sharedGroups'> & {
  leakage: Leakage;
  leaks: Leaks;
};

/** The part of an audit that only counts neighbours. */
export async function measureLeaks(context: SplitContext): Promise<Measured> {
  return context.stage('leaks', await splitKey(context), async (own) => {
    const { names, split } = await splitOf(own);
    const { definition, threshold, sharedGroups, ...leaks } = await findLeaks(own, names, split);
    const sizes = countParts(split, names.length);
    const exposed = countParts(
      split.filter((_, record) => leaks.exposed[record]),
      names.length,
    );
    const inTest = (counts: number[]): number =>
      hasFolds(names) ? counts.reduce((sum, count) => sum + count) : counts[TEST];
    return {
      definition,
      leakage: {
        threshold,
        crossPairs: crossPairs(leaks),
        testWithTrainNeighbour: inTest(exposed) / (inTest(sizes) || 1),
      },
      between: leaks.pairs
        .flatMap((row, a) => row.map((pairs, b) => ({ first: names[a], second: names[b], pairs })))
        .filter(({ pairs }) => pairs > 0),
      exposed: names
        .map((name, part) => ({ split: name, records: sizes[part], withNeighbour: exposed[part] }))
        .filter(({ records }, part) => records > 0 && (hasFolds(names) || part !== TRAIN)),
      leaks,
      sharedGroups,
    };
  });
}

type Found = Leaks & Pick<Audit, 'definition' | 'sharedGroups'> & { threshold: number | null };

async function findLeaks(context: SplitContext, names: string[], split: Uint8Array): Promise<Found> {
  const { recipe, job } = context;
  const assignment = { names, split };
  const similarity = await similarityOf(context);
  const columns = similarity.type === 'groups' ? similarity.columns : groupColumns(recipe.split);
  const groups = columns.length > 0 ? await groupingOf(context, columns, split) : undefined;
  const byGroup = groups && groupLeaks(assignment, columns.join(' or '), groups);
  const sharedGroups = byGroup?.sharedGroups;

  if (similarity.type === 'pairs') {
    const threshold = thresholdOf(context, similarity);
    const tally = new Tally(assignment);
    const graph = await graphOf(context, similarity, threshold);
    await visitPairs(graph, similarity, threshold, job, (a, b, value) => tally.add(a, b, value));
    const definition = `Neighbours have ${similarity.measure} of ${threshold} or more. ${similarity.search}`;
    return { ...leaksOf(tally), definition, threshold, sharedGroups };
  }
  if (similarity.type === 'groups' && byGroup) {
    const linked = columns.length > 1 ? ', or are linked through records that do' : '';
    return { ...byGroup, definition: `Neighbours have the same ${groupingName(columns)}${linked}.`, threshold: null };
  }
  const { families } = await kinshipOf(context);
  const spans = similarity.type === 'spans' ? similarity.spans : undefined;
  const leaks = await job.run(spanLeaks({ assignment, spans, families }));
  return {
    ...leaks,
    definition: 'Neighbours overlap on the reference or are of one template.',
    threshold: null,
    sharedGroups,
  };
}
