import { DROPPED } from '../../../dataset/assignment.ts';
import type { Spans } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { balance } from '../placing/balance.ts';
import { dropPartedFamilies, followMates, pinFamilies } from '../placing/families.ts';
import { copyOf, drop, FREE, type Placement, type Problem } from '../problem/problem.ts';
import { spread, unitsOf } from '../problem/units.ts';
import { allowingForBorders } from '../spans/allowance.ts';
import { type Blocks, blocksOf } from '../spans/blocks.ts';
import { dropOverlaps } from '../spans/overlaps.ts';

/** Gives each block of the references to one split, and drops the records and families that lie across a border. */
export function placeSpans(problem: Problem, spans: Spans, blockSize: number | undefined, job: Job): Placement {
  const blocks = blocksOf(spans, problem.start.split, problem.shares, blockSize);
  return allowingForBorders(problem, (asked) => placeBlocks(asked, spans, blocks, job));
}

function placeBlocks(problem: Problem, spans: Spans, blocks: Blocks, job: Job): Placement {
  const { names, families, seed } = problem;
  const pinned = pinFamilies(problem);
  const placement = copyOf({ ...problem.start, split: pinned });
  const { split } = placement;
  const inBlock = (record: number): boolean => pinned[record] === FREE && spans.reference[record] >= 0;

  const groups = new Int32Array(split.length);
  for (let record = 0; record < split.length; record++) groups[record] = inBlock(record) ? blocks.firstOf(record) : -1;
  if (families) followMates(groups, families, pinned);
  const units = unitsOf(pinned, groups, names, 'are mates');
  spread(units, balance(units, problem, seededRandom(seed), job), split);

  // A block in which no record starts belongs to the split before it.
  const owner = new Uint8Array(blocks.count).fill(FREE);
  for (let record = 0; record < split.length; record++) if (inBlock(record)) owner[groups[record]] = split[record];
  const nextBorder = new Uint32Array(blocks.count);
  for (let block = blocks.count - 1, border = blocks.count, later = blocks.count; block >= 0; block--) {
    if (owner[block] === FREE) continue;
    if (owner[block] !== owner[later]) border = later;
    nextBorder[block] = border;
    later = block;
  }
  for (let record = 0; record < split.length; record++) {
    if (inBlock(record) && blocks.lastOf(record) >= nextBorder[groups[record]]) drop(placement, record, 'straddler');
  }

  const anyPinned = pinned.some((part) => part !== FREE && part !== DROPPED);
  if (anyPinned) dropOverlaps(spans, placement, pinned, names, 'nearPinned');
  if (families) dropPartedFamilies(placement, families, pinned);
  return placement;
}
