import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import type { Groups, Spans } from '../../../dataset/similarity.ts';
import { defineTask } from '../../../runtime/task.ts';
import { groupCount, membersOf } from '../../neighbours/groups.ts';
import { positionOrder } from '../../neighbours/order.ts';
import { overlapOf } from '../../neighbours/overlaps.ts';
import { leaksOf, Tally } from './tally.ts';

/** The ends of the records that cover a position, as a binary heap. */
class Cover {
  readonly ends: number[] = [];

  add(end: number): void {
    const { ends } = this;
    let at = ends.length;
    for (; at > 0 && ends[(at - 1) >> 1] > end; at = (at - 1) >> 1) ends[at] = ends[(at - 1) >> 1];
    ends[at] = end;
  }

  advanceTo(position: number): void {
    const { ends } = this;
    while (ends.length > 0 && ends[0] <= position) {
      const last = ends[ends.length - 1];
      let at = 0;
      for (let child = 1; child < ends.length; at = child, child = 2 * at + 1) {
        if (child + 1 < ends.length && ends[child + 1] < ends[child]) child++;
        if (ends[child] >= last) break;
        ends[at] = ends[child];
      }
      ends[at] = last;
      ends.pop();
    }
  }
}

/** Counts overlapping pairs without listing them: at a depth of thousands they are far too many. */
function tallyOverlaps(tally: Tally, spans: Spans): void {
  const { reference, start, end } = spans;
  const { names, split } = tally.assignment;
  const order = positionOrder(spans);
  const counts = (record: number): boolean => split[record] !== DROPPED && end[record] > start[record];
  const covers = names.map(() => new Cover());
  // For each split, the record already passed that reaches furthest towards the sweep.
  const front = new Int32Array(names.length).fill(-1);
  const meetFronts = (record: number): void => {
    for (let part = 0; part < front.length; part++) {
      const overlap = front[part] < 0 || part === split[record] ? 0 : overlapOf(spans, record, front[part]);
      if (overlap > 0) tally.witness(record, front[part], overlap);
    }
  };

  for (let i = 0, current = -1; i < order.length; i++) {
    const record = order[i];
    if (!counts(record)) continue;
    if (reference[record] !== current) for (const cover of covers) cover.ends.length = 0;
    current = reference[record];
    for (let part = 0; part < covers.length; part++) {
      covers[part].advanceTo(start[record]);
      tally.count(part, split[record], covers[part].ends.length);
    }
    meetFronts(record);
    const { ends } = covers[split[record]];
    if (ends.length === 0 || end[record] > end[front[split[record]]]) front[split[record]] = record;
    covers[split[record]].add(end[record]);
  }

  front.fill(-1);
  for (let i = order.length - 1; i >= 0; i--) {
    if (!counts(order[i])) continue;
    meetFronts(order[i]);
    front[split[order[i]]] = order[i];
  }
}

/** The neighbours that an assignment parts, where they are records that overlap or are of one family. */
export const spanLeaks = defineTask(
  'split.spanLeaks',
  (input: { assignment: Assignment; spans?: Spans; families?: Groups }) => {
    const { spans, families } = input;
    const tally = new Tally(input.assignment);
    if (spans) tallyOverlaps(tally, spans);
    if (!families) return leaksOf(tally);
    const { start, member } = membersOf(families, groupCount(families));
    const { split } = input.assignment;
    for (let family = 0; family + 1 < start.length; family++) {
      const end = start[family + 1];
      let other = start[family];
      while (other < end && split[member[other]] === split[member[start[family]]]) other++;
      for (let i = start[family]; other < end && i < end; i++) {
        for (let j = i + 1; j < end; j++) {
          if (!spans || overlapOf(spans, member[i], member[j]) === 0) tally.add(member[i], member[j], 0);
        }
      }
    }
    return leaksOf(tally);
  },
);
