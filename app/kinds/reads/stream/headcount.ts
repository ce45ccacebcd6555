import { type Assignment, DROPPED, type Headcount } from '../../../dataset/assignment.ts';
import type { Segment } from '../../../formats/sam/file.ts';
import { sha256 } from '../../../runtime/hash.ts';
import { scanFiles } from '../source/scan.ts';
import type { StreamContext } from './dataset.ts';
import { Fates, type Reason, reasons } from './fates.ts';
import { type Lot, partsOf, tallySegments } from './tally.ts';

/** Those that the opening kept or, failing that, those of each segment in a second pass. */
async function* lotsOf({ dataset: { tally, headers, streaming }, job }: StreamContext): AsyncGenerator<Lot[]> {
  if (tally.lots) return yield tally.lots;
  let first = 0;
  const files = headers.map(({ file, opening }, source) => {
    const [from, to] = [first, (first += tally.lengths[source])];
    function* segments(): Generator<Segment> {
      for (const { segment } of partsOf(tally, from, to)) yield segment;
    }
    return { file, size: opening.size, segments: segments() };
  });
  const pass = { scan: tallySegments, input: { ...streaming, below: 0 }, stage: 'Counting the reads that are dropped' };
  for await (const { found } of scanFiles(files, pass, job)) yield found.lots;
}

/** With the length of the longest read that is kept. */
type Counted = Headcount & { longest: number };

async function count(context: StreamContext, assignment: Assignment): Promise<Counted> {
  const fates = new Fates({ keys: context.dataset.tally.keys, split: assignment.split });
  const sizes = assignment.names.map(() => 0);
  const lost = new Map(Object.keys(reasons).map((reason) => [reason as Reason, 0]));
  let longest = 0;
  for await (const lots of lotsOf(context)) {
    for (const lot of lots) {
      const fate = fates.of(lot.ties);
      if (typeof fate === 'string') lost.set(fate, (lost.get(fate) ?? 0) + lot.reads);
      if (typeof fate === 'string' || fate === DROPPED) continue;
      sizes[fate] += lot.reads;
      longest = Math.max(longest, lot.longest);
    }
  }
  const dropped = Array.from(lost, ([reason, count]) => ({ reason: reasons[reason], count }));
  return { sizes, longest, dropped: dropped.filter(({ count }) => count > 0) };
}

export function countReads(context: StreamContext, { names, split }: Assignment): Promise<Counted> {
  const key = ['headcount', names.length, sha256(split)];
  return context.stage('reads.headcount', key, (own) => {
    const { tally, remember } = own.dataset;
    const work = (): Promise<Counted> => count(own, { names, split });
    return tally.lots ? work() : remember(key, work, own.job);
  });
}
