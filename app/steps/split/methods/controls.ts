// A screen's controls stay out of the way while the perturbations are placed, and are then dealt to every split.
import { DROPPED } from '../../../dataset/assignment.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { fullSplits } from '../problem/pins.ts';
import type { Placement, Problem } from '../problem/problem.ts';
import { countParts } from '../problem/targets.ts';
import { placeAtRandom } from './random.ts';

export function withoutControls(problem: Problem, controls: Uint8Array): Problem {
  const split = problem.start.split.map((part, record) => (controls[record] ? DROPPED : part));
  if (split.every((part) => part === DROPPED)) {
    throw new InputError('Every record that is left to split is a control.', 'Check --controls and the filters.');
  }
  return { ...problem, start: { ...problem.start, split }, full: fullSplits(split, problem.shares) };
}

/** `placed` is all but the controls. Each split gets the share of them that it has of the rest. */
export function placeControls(problem: Problem, placed: Placement, controls: Uint8Array, job: Job): Placement {
  const { names, start, full, labels } = problem;
  const sizes = countParts(placed.split, names.length);
  const kept = sizes.reduce((sum, size) => sum + size);
  const own = start.split.filter((_, record) => controls[record]);
  const pinned = countParts(own, names.length);
  const dealing = {
    ...problem,
    shares: sizes.map((size) => size / kept),
    start: { ...placed, split: placed.split.map((part, record) => (controls[record] ? start.split[record] : part)) },
    full: full.map((isFull, part) => isFull && pinned[part] > 0),
    labels: labels.map((label) => ({ ...label, codes: label.codes.map((code, i) => (controls[i] ? code : -1)) })),
  };
  return placeAtRandom(dealing, undefined, job);
}
