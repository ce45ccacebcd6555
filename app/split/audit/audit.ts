import type { Assignment } from '../../dataset/assignment.ts';
import type { Context } from '../../dataset/kind.ts';
import { columnOf } from '../../dataset/queries.ts';
import type { Similarity } from '../../dataset/similarity.ts';
import { graphOf } from '../../neighbours/search.ts';
import { counted } from '../../runtime/wording.ts';
import { classesNamed, labelsToShow } from '../labels.ts';
import { DEFAULT_SEED, methodOf } from '../options.ts';
import { kinshipOf } from '../pose.ts';
import { splitKey, splitOf, summaryOf } from '../split.ts';
import { findDuplicates } from './duplicates.ts';
import type { Audit, Leakage, RecordInSplit } from './findings.ts';
import { measureLeaks } from './leaks.ts';
import { type Label, memoriserScores, shuffled } from './memoriser.ts';
import { embeddingMatcher, histogramOf, matchHeldOut, rounded, similarityMatcher } from './nearest.ts';
import { spanLeaks } from './overlaps.ts';
import { crossPairs } from './tally.ts';

/** How much the recipe's split leaks: measured if its method has found the neighbours already, or if `wanted`. */
export async function leakageOf(context: Context, wanted: boolean): Promise<Leakage | undefined> {
  const method = methodOf(context.recipe.split);
  return wanted || method === 'similarity' || method === 'butina' ? (await measureLeaks(context)).leakage : undefined;
}

export async function auditOf(context: Context): Promise<Audit> {
  return context.stage('audit', await splitKey(context), computeAudit);
}

export async function describeRecords(
  { dataset, job }: Context,
  { names, split }: Assignment,
  records: number[],
): Promise<RecordInSplit[]> {
  const ids = await dataset.ids(Uint32Array.from(records), job);
  return records.map((index, i) => ({ index, id: ids[i], split: names[split[index]] ?? 'dropped' }));
}

async function computeAudit(context: Context): Promise<Audit> {
  const split = await splitOf(context);
  const similarity = await context.kind.similarity(context);
  const { worst, ...measured } = await measureLeaks(context);
  const classes = await classesNamed(context, labelsToShow(context));
  const labels = await Promise.all(
    classes.map(async (label) => ({ ...label, column: await columnOf(context, label.name) })),
  );
  const firsts = await describeRecords(
    context,
    split,
    worst.map(({ first }) => first),
  );
  const seconds = await describeRecords(
    context,
    split,
    worst.map(({ second }) => second),
  );

  const warnings = [...split.warnings];
  let duplicates;
  if (similarity.type === 'pairs') {
    const groups = await context.stage('duplicates', similarity.key, ({ job }) => similarity.duplicates(job));
    const { examples, ...counts } = findDuplicates(groups, split.split, labels);
    const described = examples.map(async (example) => ({
      ...example,
      records: await describeRecords(context, split, example.records),
    }));
    duplicates = { ...counts, examples: await Promise.all(described) };
    warnings.push(
      ...((await similarity.warnings?.(measured.leakage.threshold ?? 1, context.job)) ?? []),
      ...(await kinWarnings(context, split)),
    );
  }
  return {
    ...summaryOf(split),
    ...measured,
    ...(await judgeNearest(context, similarity, split, labels)),
    worstPairs: worst.map((pair, i) => ({
      first: firsts[i],
      second: seconds[i],
      similarity: rounded(pair.similarity),
    })),
    duplicates,
    warnings: [...new Set(warnings)],
  };
}

/** No method of ours parts mates or overlapping windows, but a split that is given may. */
async function kinWarnings(context: Context, { names, split }: Assignment): Promise<string[]> {
  const { families, cutFrom } = methodOf(context.recipe.split) === 'column' ? await kinshipOf(context) : {};
  if (!families && !cutFrom) return [];
  const pairs = crossPairs(
    await context.job.run(spanLeaks({ assignment: { names, split }, spans: cutFrom, families })),
  );
  if (pairs === 0) return [];
  return [
    `This split parts ${counted(pairs, 'pair')} of ${cutFrom ? 'overlapping windows' : 'mates'}. Any other method keeps them together.`,
  ];
}

async function judgeNearest(
  context: Context,
  similarity: Similarity,
  assignment: Assignment,
  labels: Label[],
): Promise<Pick<Audit, 'nearest' | 'memoriser'>> {
  const { recipe, job } = context;
  let matcher;
  let scale: [measure: 'similarity' | 'distance', of: string, floor?: number];
  if (similarity.type === 'pairs') {
    const graph = await graphOf(context, similarity, recipe.split.threshold ?? similarity.defaultThreshold);
    // A graph that lacks its densest pairs would put the nearest too far away.
    if (graph.crowds && !similarity.nearest) return { memoriser: [] };
    matcher = similarityMatcher(graph, similarity, job);
    scale = ['similarity', similarity.measure, similarity.nearest ? 0 : graph.floor];
  } else if (similarity.type === 'groups' && similarity.embedding) {
    matcher = embeddingMatcher(similarity.embedding, job);
    scale = ['distance', `distance in ${similarity.embedding.name}`];
  } else {
    return { memoriser: [] };
  }

  const matches = await matchHeldOut(assignment, matcher);
  if (matches.record.length === 0) return { memoriser: [] };
  const nearest = histogramOf(matches, ...scale);
  if (labels.length === 0) return { nearest, memoriser: [] };
  const random = shuffled(assignment, recipe.split.seed ?? DEFAULT_SEED);
  const onRandom = { assignment: random, matches: await matchHeldOut(random, matcher) };
  return { nearest, memoriser: memoriserScores(labels, { assignment, matches }, onRandom) };
}
