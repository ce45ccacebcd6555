import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import type { CategoryColumn } from '../../../dataset/column.ts';
import { membersOf } from '../../neighbours/groups.ts';
import type { Audit } from '../findings.ts';
import { type Leaks, leaksOf, Tally } from './tally.ts';

const GROUPS_SHOWN = 12;

/** The neighbours that an assignment parts, where they are records of one group. */
export function groupLeaks(
  assignment: Assignment,
  column: string,
  { codes, categories }: CategoryColumn,
): Leaks & Pick<Audit, 'sharedGroups'> {
  const { names, split } = assignment;
  const tally = new Tally(assignment);
  const { start, member } = membersOf(codes, categories.length);
  const shared: { name: string; sizes: number[]; total: number }[] = [];
  categories.forEach((name, group) => {
    const records = member.subarray(start[group], start[group + 1]).filter((record) => split[record] !== DROPPED);
    const sizes = names.map(() => 0);
    for (const record of records) sizes[split[record]]++;
    if (sizes.includes(records.length)) return;
    shared.push({ name, sizes, total: records.length });
    for (let a = 0; a < names.length; a++) for (let b = 0; b < a; b++) tally.count(a, b, sizes[a] * sizes[b]);
    const exposed = names.map((_, part) => sizes.some((size, other) => size > 0 && tally.trainsOn(part, other)));
    for (const record of records) tally.exposed[record] = Number(exposed[split[record]]);
  });
  const examples = shared.sort((a, b) => b.total - a.total).slice(0, GROUPS_SHOWN);
  return {
    ...leaksOf(tally),
    sharedGroups: { column, count: shared.length, examples: examples.map(({ name, sizes }) => ({ name, sizes })) },
  };
}
