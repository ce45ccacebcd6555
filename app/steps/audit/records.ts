import type { Assignment } from '../../dataset/assignment.ts';
import type { Context } from '../../dataset/kind.ts';
import type { LeakingPair, RecordInSplit } from './findings.ts';
import type { Leaks } from './leaks/tally.ts';
import { rounded } from './scores/nearest.ts';

export async function describeRecords(
  { dataset, job }: Context,
  { names, split }: Assignment,
  records: number[],
): Promise<RecordInSplit[]> {
  const ids = await dataset.ids(Uint32Array.from(records), job);
  return records.map((index, i) => ({ index, id: ids[i], split: names[split[index]] ?? 'dropped' }));
}

export async function describePairs(
  context: Context,
  assignment: Assignment,
  pairs: Leaks['worst'],
): Promise<LeakingPair[]> {
  const records = await describeRecords(
    context,
    assignment,
    pairs.flatMap(({ first, second }) => [first, second]),
  );
  return pairs.map(({ similarity }, i) => ({
    first: records[2 * i],
    second: records[2 * i + 1],
    similarity: rounded(similarity),
  }));
}
