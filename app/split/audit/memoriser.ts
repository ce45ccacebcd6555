import { type Assignment, DROPPED } from '../../dataset/assignment.ts';
import { type Column, rowRange } from '../../dataset/column.ts';
import { seededRandom, shuffle } from '../../runtime/random.ts';
import type { Classes } from '../classes.ts';
import type { Memoriser } from './findings.ts';
import { heldOut, type Matches, trainingRecords } from './nearest.ts';

/** A split, and each of its held-out records' nearest in train. */
export interface Trial {
  assignment: Assignment;
  matches: Matches;
}

export interface Label extends Classes {
  column: Column;
}

type Score = Pick<Memoriser, 'metric' | 'score' | 'baseline'>;

/** The same records in splits of the same sizes, at random. */
export function shuffled({ names, split }: Assignment, seed: number): Assignment {
  const kept = rowRange(0, split.length).filter((record) => split[record] !== DROPPED);
  const parts = shuffle(
    split.filter((part) => part !== DROPPED),
    seededRandom(seed, 2),
  );
  const random = split.slice();
  kept.forEach((record, i) => (random[record] = parts[i]));
  return { names, split: random };
}

/** Labels that cannot be scored on both splits, such as one whose test records are all of one class, are left out. */
export function memoriserScores(labels: Label[], own: Trial, random: Trial): Memoriser[] {
  const entries: Memoriser[] = [];
  for (const label of labels) {
    const [here, there] = [own, random].map((trial) => scoreLabel(label, trial));
    if (!Number.isFinite(here.score + there.score + here.baseline)) continue;
    const entry = entries.find(({ metric }) => metric === here.metric && metric !== 'rmse');
    if (!entry) {
      entries.push({ ...here, random: there.score, labels: [label.name] });
      continue;
    }
    const count = entry.labels.push(label.name);
    entry.score += (here.score - entry.score) / count;
    entry.random += (there.score - entry.random) / count;
    entry.baseline += (here.baseline - entry.baseline) / count;
  }
  return entries;
}

/** Where no train record is near, or the nearest lacks the label, the memoriser makes the baseline's guess. */
function scoreLabel({ type, classes, codes, column }: Label, { assignment, matches }: Trial): Score {
  const values = type === 'quantiles' && column.type === 'number' ? column.values : undefined;
  const truths = values ?? codes;
  const binary = !values && classes.length === 2;
  const guesses = new Map<number, number>();
  for (const part of heldOut(assignment)) {
    const known = trainingRecords(assignment, part).filter((record) => codes[record] >= 0);
    if (values) guesses.set(part, known.reduce((sum, record) => sum + values[record], 0) / known.length);
    else guesses.set(part, binary ? 0.5 : commonest(codes, known, classes.length));
  }

  const cases = Array.from(matches.record, (record, i) => {
    const guess = guesses.get(assignment.split[record]) ?? NaN;
    const target = matches.target[i];
    return { record, truth: truths[record], guess, copy: target >= 0 && codes[target] >= 0 ? truths[target] : guess };
  }).filter(({ record }) => codes[record] >= 0);
  const mean = (of: (its: (typeof cases)[number]) => number, among = cases): number =>
    among.reduce((sum, its) => sum + of(its), 0) / among.length;

  if (values) {
    const rmse = (key: 'copy' | 'guess'): number =>
      Math.sqrt(mean((its) => (its[key] - its.truth) * (its[key] - its.truth)));
    return { metric: 'rmse', score: rmse('copy'), baseline: rmse('guess') };
  }
  if (!binary) {
    const accuracy = (key: 'copy' | 'guess'): number => mean((its) => Number(its[key] === its.truth));
    return { metric: 'accuracy', score: accuracy('copy'), baseline: accuracy('guess') };
  }
  // There are only three predictions, so the chance that a positive outranks a negative is a short sum.
  const [negative, positive] = [0, 1].map((code) => {
    const among = cases.filter(({ truth }) => truth === code);
    return [0, 0.5, 1].map((level) => mean(({ copy }) => Number(copy === level), among));
  });
  const wins = positive[1] * negative[0] + positive[2] * (negative[0] + negative[1]);
  const ties = positive.reduce((sum, share, level) => sum + share * negative[level], 0);
  return { metric: 'auroc', score: wins + ties / 2, baseline: 0.5 };
}

function commonest(codes: Int32Array, records: Uint32Array, classes: number): number {
  const counts = new Uint32Array(classes);
  for (const record of records) counts[codes[record]]++;
  return counts.reduce((best, count, code) => (count > counts[best] ? code : best), 0);
}
