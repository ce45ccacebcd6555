import { DROPPED } from '../../../dataset/assignment.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import { positionOrder } from '../../neighbours/order.ts';
import { type Cause, drop, FREE, type Placement } from '../problem/problem.ts';
import { pinConflict } from '../problem/units.ts';

/**
 * Drops records until no two in different splits overlap. Of two that do, the one that starts later goes, unless it
 * is pinned.
 */
export function dropOverlaps(
  spans: Spans,
  placement: Placement,
  pinned: Uint8Array,
  names: string[],
  cause: Cause,
): void {
  const { reference, start, end } = spans;
  const { split } = placement;
  const order = positionOrder(spans);
  // For each split, the record already passed that reaches furthest towards the sweep.
  const front = new Int32Array(names.length).fill(-1);
  const clash = (record: number): number => {
    for (let part = 0; part < front.length; part++) {
      const other = front[part];
      if (other < 0 || part === split[record] || reference[other] !== reference[record]) continue;
      if (start[other] < end[record] && start[record] < end[other]) return other;
    }
    return -1;
  };

  for (let i = order.length - 1; i >= 0; i--) {
    const record = order[i];
    if (split[record] === DROPPED) continue;
    const other = clash(record);
    if (pinned[record] === FREE) {
      if (other >= 0) drop(placement, record, cause);
      continue;
    }
    if (other >= 0) throw pinConflict(record, other, split, names, 'overlap');
    front[split[record]] = record;
  }

  front.fill(-1);
  for (let i = 0; i < order.length; i++) {
    const record = order[i];
    if (split[record] === DROPPED) continue;
    const last = front[split[record]];
    if (clash(record) >= 0) drop(placement, record, cause);
    else if (last < 0 || reference[last] !== reference[record] || end[record] > end[last])
      front[split[record]] = record;
  }
}
