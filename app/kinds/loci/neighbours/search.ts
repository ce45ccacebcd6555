// The pairs of windows that share sequence without overlapping. docs/sequence-similarity.md gives the definition.
import type { Pairs } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { cut, Found, type Run, type Share, shareOf } from '../../residues/neighbours/found.ts';
import { type Cover, firstFrom } from './cover.ts';
import { agree, type Match } from './extend.ts';
import { matchesIn, otherSide, type Seeded } from './matches.ts';

const BASES_IN_TASK = 2 ** 20;
/** What a window adds to a task at the least, so that the pairs of dense windows come in blocks of bounded size. */
const LEAST_COST = 256;

const MARGIN = 32;

const UNPAIRED = 0;
const DIFFERENT = 1;
const SAME = 2;

/** An alignment stops at its best score, short of a poor end, and that must not leave it just too short to count. */
function lengthened({ blocks, direction }: Match): Match {
  const longer = blocks.map((block) => ({ ...block }));
  longer[0].start -= MARGIN;
  longer[0].other -= direction * MARGIN;
  longer[longer.length - 1].end += MARGIN;
  return { start: longer[0].start, end: longer[longer.length - 1].end, direction, blocks: longer };
}

/** The part of a match that lies in a window, if any. */
function clipped({ blocks, direction }: Match, window: Run): Match | undefined {
  const within = blocks
    .filter(({ start, end }) => Math.max(start, window.start) < Math.min(end, window.end))
    .map(({ start, end, other }) => ({
      start: Math.max(start, window.start),
      end: Math.min(end, window.end),
      other: other + direction * Math.max(0, window.start - start),
    }));
  return within.at(0) && { start: within[0].start, end: within[within.length - 1].end, direction, blocks: within };
}

/** The windows that have any of a match's bases, on one of its sides, by rank. */
function byWindow(cover: Cover, matches: Match[], side: (match: Match) => Run, ranks: Run): Map<number, Match[]> {
  const windows = new Map<number, Match[]>();
  for (const match of matches) {
    const { start, end } = side(match);
    const first = Math.max(ranks.start, firstFrom(cover, start - cover.length + 1));
    for (let rank = first; rank < ranks.end && cover.at[rank] < end; rank++) {
      if (!windows.get(rank)?.push(match)) windows.set(rank, [match]);
    }
  }
  return windows;
}

/** The identity of the most alike `needed` aligned bases in a row of two windows, or 0 if fewer are aligned. */
function identityOf(cover: Cover, matches: Match[], own: number, other: number, needed: number): number {
  const { length } = cover;
  if (matches.reduce((sum, { start, end }) => sum + end - start, 0) < needed) return 0;
  const states = new Uint8Array(length);
  for (const { blocks, direction } of matches) {
    for (const block of blocks) {
      for (let at = block.start; at < block.end; at++) {
        const partner = block.other + direction * (at - block.start);
        if (partner < other || partner >= other + length) continue;
        states[at - own] = Math.max(states[at - own], agree(cover, at, partner, direction) ? SAME : DIFFERENT);
      }
    }
  }
  let best = 0;
  for (let at = 0, paired = 0, same = 0; at < length; at++) {
    if (states[at] === UNPAIRED) continue;
    states[paired++] = states[at];
    same += Number(states[at] === SAME) - Number(paired > needed && states[paired - 1 - needed] === SAME);
    if (paired >= needed) best = Math.max(best, same);
  }
  return best / needed;
}

/** Compares some windows with all that end before they start. */
const compareWindows = defineTask(
  'loci.compareWindows',
  ({ seeded, needed, floor, ranks }: { seeded: Seeded; needed: number; floor: number; ranks: Run }, job) => {
    const { cover } = seeded;
    const { rows, at, length } = cover;
    const found = new Found(floor);
    const matches = matchesIn(seeded, { start: at[ranks.start], end: at[ranks.end - 1] + length }, job).map(lengthened);
    for (const [rank, its] of byWindow(cover, matches, (match) => match, ranks)) {
      job.check();
      const earlier = { start: 0, end: firstFrom(cover, at[rank] - length + 1) };
      const within = its.flatMap((match) => clipped(match, { start: at[rank], end: at[rank] + length }) ?? []);
      for (const [other, both] of byWindow(cover, within, otherSide, earlier))
        found.offer(rows[rank], rows[other], identityOf(cover, both, at[rank], at[other], needed));
    }
    return { pairs: found.pairs, done: ranks.end };
  },
);

export async function* sharingPairs(
  seeded: Seeded,
  { needed, floor }: { needed: number; floor: number },
  share: Share,
  job: Job,
): AsyncGenerator<Pairs> {
  const { at, length } = seeded.cover;
  const cost = (rank: number): number => Math.max(LEAST_COST, at[rank] - (at[rank - 1] ?? -length));
  const runs = shareOf(cut({ start: 0, end: at.length }, Math.max(BASES_IN_TASK, 2 * length), cost), share);
  for await (const { pairs, done } of job.map(runs.map((ranks) => compareWindows({ seeded, needed, floor, ranks })))) {
    job.progress('Aligning windows', done, at.length);
    yield pairs;
  }
}
