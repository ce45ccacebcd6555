// Background follows its peak. A method places the peaks alone, so that none is moved or dropped for its sake.
import { DROPPED } from '../../../dataset/assignment.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import { kinshipOf, similarityOf, thresholdOf } from '../../neighbours/measure.ts';
import { positionOrder } from '../../neighbours/order.ts';
import { overlapOf } from '../../neighbours/overlaps.ts';
import { visitPairs } from '../../neighbours/pairs.ts';
import { graphOf } from '../../neighbours/search.ts';
import { groupColumns, isRandom, keepsApart, methodOf, namedContigs, type SplitContext } from '../options.ts';
import { blockSizeOf, groupingOf } from '../problem/grouping.ts';
import { leadersOf, startOf } from '../problem/pose.ts';
import { copyOf, drop, FREE, type Placement } from '../problem/problem.ts';
import type { Outcome } from './outcome.ts';

/** Gives each follower its leader's split, unless that would break what the method has promised. */
export async function withFollowers(context: SplitContext, outcome: Outcome): Promise<Outcome> {
  const leaders = await leadersOf(context);
  if (!leaders) return outcome;
  const options = context.recipe.split;
  const method = methodOf(options);
  const named = namedContigs(options);
  const { split: pinned } = await startOf(context, outcome.names);
  const placement = copyOf(outcome.placement);
  const { split } = placement;
  leaders.forEach((leader, record) => {
    if (leader < 0 || pinned[record] === DROPPED || split[leader] === DROPPED) return;
    const part = split[leader];
    if (pinned[record] === part || (pinned[record] === FREE && !named[part])) split[record] = part;
    else drop(placement, record, 'astray');
  });
  if (method === 'group' || keepsApart(method)) await keepGroupsWhole(context, placement, leaders, pinned);
  if (!isRandom(method)) await dropLeaking(context, placement, leaders);
  return { ...outcome, placement };
}

/**
 * A group belongs to the split of its leaders or, if it has none, to that of its first follower. A follower that lies
 * in another split's group goes there: dropping those would cost a small split far more of its followers than a large.
 */
async function keepGroupsWhole(
  context: SplitContext,
  placement: Placement,
  leaders: Int32Array,
  pinned: Uint8Array,
): Promise<void> {
  const { split } = placement;
  const groupsAt = await groupsReached(context, split);
  const home = new Map<number, number>();
  for (const following of [false, true]) {
    split.forEach((part, record) => {
      if (part === DROPPED || leaders[record] >= 0 !== following) return;
      const groups = groupsAt(record);
      const homes = new Set(following ? groups.flatMap((group) => home.get(group) ?? []) : []);
      const [own = part] = homes;
      if (homes.size > 1 || (own !== part && pinned[record] !== FREE)) return drop(placement, record, 'astray');
      for (const group of groups) home.set(group, (split[record] = own));
    });
  }
}

/** A record's group, or the blocks in which its window starts and ends. */
async function groupsReached(context: SplitContext, split: Uint8Array): Promise<(record: number) => number[]> {
  const { windows } = await kinshipOf(context);
  const size = await blockSizeOf(context);
  if (windows && size) {
    const { reference, start, end } = windows;
    return (record) =>
      [start[record], end[record] - 1].map((at) => reference[record] * 2 ** 31 + Math.floor(at / size));
  }
  const columns = groupColumns(context.recipe.split);
  const codes = columns.length > 0 ? (await groupingOf(context, columns, split)).codes : undefined;
  return (record) => (codes && codes[record] >= 0 ? [codes[record]] : []);
}

/** Overlaps always count, and similarity if the method has searched for it. Of two followers, the later gives way. */
async function dropLeaking(context: SplitContext, placement: Placement, leaders: Int32Array): Promise<void> {
  const { split } = placement;
  const options = context.recipe.split;
  const leaking = new Set<number>();
  const meet = (a: number, b: number): void => {
    if (split[a] === split[b] || split[a] === DROPPED || split[b] === DROPPED) return;
    if (leaders[a] >= 0 || leaders[b] >= 0) leaking.add(Math.max(leaders[a] < 0 ? -1 : a, leaders[b] < 0 ? -1 : b));
  };
  const { windows } = await kinshipOf(context);
  if (windows) visitOverlaps(windows, leaders, meet);
  const similarity = keepsApart(methodOf(options)) || options.clean ? await similarityOf(context) : undefined;
  if (similarity?.type === 'pairs') {
    const threshold = thresholdOf(context, similarity);
    await visitPairs(await graphOf(context, similarity, threshold), similarity, threshold, context.job, meet);
  }
  for (const record of leaking) drop(placement, record, 'leakyBackground');
}

/** Visits each follower with every record that it overlaps. */
function visitOverlaps(windows: Spans, leaders: Int32Array, visit: (follower: number, other: number) => void): void {
  const order = positionOrder(windows);
  order.forEach((record, rank) => {
    for (const step of leaders[record] < 0 ? [] : [-1, 1]) {
      for (let at = rank + step; at in order && overlapOf(windows, record, order[at]) > 0; at += step)
        visit(record, order[at]);
    }
  });
}
