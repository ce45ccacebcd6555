import type { Groups, Pairs, PairSimilarity } from '../../dataset/similarity.ts';
import { inBlocks } from './blocks.ts';
import { groupCount, membersOf } from './groups.ts';

function between(groups: Groups, { first, second, similarity }: Pairs): Pairs {
  const differ = (_: number, i: number): boolean => groups[first[i]] < 0 || groups[first[i]] !== groups[second[i]];
  return { first: first.filter(differ), second: second.filter(differ), similarity: similarity.filter(differ) };
}

function* within(groups: Groups): Generator<[number, number, number]> {
  const { start, member } = membersOf(groups, groupCount(groups));
  for (let group = 0; group + 1 < start.length; group++) {
    for (let i = start[group]; i < start[group + 1]; i++) {
      for (let j = start[group]; j < i; j++) yield [member[j], member[i], 1];
    }
  }
}

/** The same measure, but for giving duplicates a similarity of 1, if it says that they are neighbours. */
export function joiningDuplicates(measure: PairSimilarity): PairSimilarity {
  const { duplicates, sameness, nearest, towards } = measure;
  if (!duplicates || !sameness) return measure;
  return {
    ...measure,
    search: `${measure.search} Records that are ${sameness} have a similarity of 1.`,
    key: [measure.key, sameness],
    async *pairs(floor, job, share) {
      const groups = await duplicates(job);
      for await (const block of measure.pairs(floor, job, share)) yield between(groups, block);
      if (!share?.index) yield* inBlocks(within(groups));
    },
    nearest:
      nearest &&
      (async (queries, targets, job) => {
        const [groups, found] = [await duplicates(job), await nearest(queries, targets, job)];
        const lowest = new Map(Array.from(targets.slice().sort().reverse(), (target) => [groups[target], target]));
        queries.forEach((query, i) => {
          const twin = groups[query] < 0 ? undefined : lowest.get(groups[query]);
          if (twin !== undefined) [found.target[i], found.similarity[i]] = [twin, 1];
        });
        return found;
      }),
    towards:
      towards &&
      (async (record, job) => {
        const groups = await duplicates(job);
        const all = await towards(record, job);
        return groups[record] < 0 ? all : all.map((value, other) => (groups[other] === groups[record] ? 1 : value));
      }),
  };
}
