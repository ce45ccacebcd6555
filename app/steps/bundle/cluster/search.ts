import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Pairs, PairSimilarity } from '../../../dataset/similarity.ts';
import { Cancelled } from '../../../runtime/errors.ts';
import { sha256 } from '../../../runtime/hash.ts';
import type { Job } from '../../../runtime/job.ts';
import { leakageOf } from '../../audit/audit.ts';
import { splitOf } from '../../split/split.ts';
import type { BundleContext } from '../options.ts';
import { readShare, writeShare } from './shares.ts';

type Search = (similarity: PairSimilarity, floor: number, job: Job) => AsyncIterable<Pairs>;

/** The same context, in which `search` answers whenever the split or the audit asks its kind for pairs. */
function searchingWith(context: BundleContext, search: Search): BundleContext {
  const { kind, stage } = context;
  return {
    ...context,
    kind: {
      ...kind,
      async similarity(asking) {
        const similarity = await kind.similarity(asking);
        if (similarity.type !== 'pairs') return similarity;
        return { ...similarity, pairs: (floor, job) => search(similarity, floor, job) };
      },
    },
    stage: (name, key, compute) => stage(name, key, (inner) => compute(searchingWith(inner, search))),
  };
}

function sharePath(folder: string, { key }: PairSimilarity, floor: number, index: number): string {
  return join(folder, `${sha256(JSON.stringify([key, floor])).slice(0, 12)}-${index}.pairs`);
}

/** Unwinds the split once it has said which search it needs. */
class SearchWanted extends Cancelled {}

/** The search that the recipe's split or audit starts with. There is none if it needs no pairs, or they are cached. */
export async function searchNeeded(
  context: BundleContext,
): Promise<{ similarity: PairSimilarity; floor: number } | undefined> {
  let needed: { similarity: PairSimilarity; floor: number } | undefined;
  const spying = searchingWith(context, (similarity, floor) => {
    needed = { similarity, floor };
    throw new SearchWanted();
  });
  try {
    await splitOf(spying);
    await leakageOf(spying, context.recipe.encoding.audit ?? false);
  } catch (error) {
    if (!(error instanceof SearchWanted)) throw error;
  }
  return needed;
}

export async function searchShare(context: BundleContext, folder: string, index: number, count: number): Promise<void> {
  const needed = await searchNeeded(context);
  if (!needed) return;
  const { similarity, floor } = needed;
  await writeShare(sharePath(folder, similarity, floor, index), similarity.pairs(floor, context.job, { index, count }));
}

/** A context whose pairs come from the search tasks. A share that none of them stored is searched here. */
export function withStoredSearch(context: BundleContext, folder: string, count: number): BundleContext {
  return searchingWith(context, async function* (similarity, floor, job) {
    for (let index = 0; index < count; index++) {
      const path = sharePath(folder, similarity, floor, index);
      job.progress('Reading the neighbour search', index, count);
      yield* existsSync(path) ? readShare(path) : similarity.pairs(floor, job, { index, count });
    }
  });
}
