import type { Groups, Spans } from '../../../dataset/similarity.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Parts } from '../../neighbours/screen.ts';
import type { Placement, Problem } from '../problem/problem.ts';
import { placeCombinations } from './combinations.ts';
import { placeControls } from './controls.ts';
import { placeGroups } from './groups.ts';
import { placeInOrder } from './ordered.ts';
import { placeAtRandom } from './random.ts';
import { type Neighbours, placeApart } from './similarity.ts';
import { placeSpans } from './spans.ts';

type Posed<T> = T & { problem: Problem };

/** The methods' arithmetic, as work for any thread. */
export const tasks = {
  random: defineTask('split.random', ({ problem, blockSize }: Posed<{ blockSize?: number }>, job) =>
    placeAtRandom(problem, blockSize, job),
  ),
  groups: defineTask('split.groups', ({ problem, groups, bond }: Posed<{ groups: Groups; bond: string }>, job) =>
    placeGroups(problem, groups, bond, job),
  ),
  combinations: defineTask(
    'split.combinations',
    ({ problem, groups, parts }: Posed<{ groups: Groups; parts: Parts }>, job) =>
      placeCombinations(problem, groups, parts, job),
  ),
  controls: defineTask(
    'split.controls',
    ({ problem, placed, controls }: Posed<{ placed: Placement; controls: Uint8Array }>, job) =>
      placeControls(problem, placed, controls, job),
  ),
  ordered: defineTask('split.ordered', ({ problem, keys }: Posed<{ keys?: Float64Array }>) =>
    placeInOrder(problem, keys),
  ),
  spans: defineTask('split.spans', ({ problem, spans, blockSize }: Posed<{ spans: Spans; blockSize?: number }>, job) =>
    placeSpans(problem, spans, blockSize, job),
  ),
  apart: defineTask('split.apart', ({ problem, ...neighbours }: Posed<Neighbours>, job) =>
    placeApart(problem, neighbours, job),
  ),
};
