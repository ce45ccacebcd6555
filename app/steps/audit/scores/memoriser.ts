import { type Assignment, DROPPED } from '../../../dataset/assignment.ts';
import { type Column, rowRange } from '../../../dataset/column.ts';
import { seededRandom, shuffle } from '../../../runtime/random.ts';
import type { Classes } from '../../split/problem/classes.ts';
import type { Memoriser } from '../findings.ts';
import { heldOut, type Matches, trainingRecords } from './nearest.ts';

/** A split, and each of its held-out records' nearest in train. */
export interface Trial {
  assignment: Assignment;
  matches: Matches;
}

export interface Label extends Classes {
  column: Column;
}

/** A label's held-out records: the truth, what the memoriser says, and the baseline's guess. */
interface Cases {
  metric: Memoriser['metric'];
  /** Each one's place in the trial's matches. */
  match: Uint32Array;
  truth: Float64Array;
  copy: Float64Array;
  guess: Float64Array;
}

const RESAMPLES = 400;
/** Of a normal distribution, 95% lies within this many deviations. */
const Z = 1.96;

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
  const entries = new Map<string, { name: string; here: Cases; there: Cases }[]>();
  for (const label of labels) {
    const [here, there] = [own, random].map((trial) => casesOf(label, trial));
    if (!Number.isFinite(scoreOf(here, 'copy') + scoreOf(there, 'copy') + scoreOf(here, 'guess'))) continue;
    const entry = here.metric === 'rmse' ? `rmse ${label.name}` : here.metric;
    entries.set(entry, [...(entries.get(entry) ?? []), { name: label.name, here, there }]);
  }
  return Array.from(entries.values(), (scored) => {
    const [here, there] = [scored.map((one) => one.here), scored.map((one) => one.there)];
    return {
      metric: here[0].metric,
      labels: scored.map(({ name }) => name),
      score: meanScore(here, 'copy'),
      random: meanScore(there, 'copy'),
      baseline: meanScore(here, 'guess'),
      intervals: { score: intervalOf(here, own.matches), random: intervalOf(there, random.matches) },
    };
  });
}

/** Where no train record is near, or the nearest lacks the label, the memoriser makes the baseline's guess. */
function casesOf({ type, classes, codes, column }: Label, { assignment, matches }: Trial): Cases {
  const values = type === 'quantiles' && column.type === 'number' ? column.values : undefined;
  const truths = values ?? codes;
  const binary = !values && classes.length === 2;
  const guesses = new Map<number, number>();
  for (const part of heldOut(assignment)) {
    const known = trainingRecords(assignment, part).filter((record) => codes[record] >= 0);
    if (values) guesses.set(part, known.reduce((sum, record) => sum + values[record], 0) / known.length);
    else guesses.set(part, binary ? 0.5 : commonest(codes, known, classes.length));
  }
  const { record, target } = matches;
  const match = rowRange(0, record.length).filter((i) => codes[record[i]] >= 0);
  const guess = Float64Array.from(match, (i) => guesses.get(assignment.split[record[i]]) ?? NaN);
  return {
    ...{ metric: values ? 'rmse' : binary ? 'auroc' : 'accuracy', match, guess },
    truth: Float64Array.from(match, (i) => truths[record[i]]),
    copy: Float64Array.from(match, (i, k) => (target[i] >= 0 && codes[target[i]] >= 0 ? truths[target[i]] : guess[k])),
  };
}

/** `weights` says how often each match counts, if not once. */
function scoreOf(cases: Cases, answer: 'copy' | 'guess', weights?: Uint32Array): number {
  const { metric, match, truth, [answer]: said } = cases;
  // For AUROC, by class and then by prediction. There are only three predictions: 0, 0.5 and 1.
  const counts = new Float64Array(6);
  let [sum, total] = [0, 0];
  for (let i = 0; i < match.length; i++) {
    const weight = weights ? weights[match[i]] : 1;
    total += weight;
    if (metric === 'auroc') counts[3 * truth[i] + 2 * said[i]] += weight;
    else
      sum += weight * (metric === 'rmse' ? (said[i] - truth[i]) * (said[i] - truth[i]) : Number(said[i] === truth[i]));
  }
  if (metric !== 'auroc') return metric === 'rmse' ? Math.sqrt(sum / total) : sum / total;
  const [negative, positive] = [counts.subarray(0, 3), counts.subarray(3)];
  const wins = positive[1] * negative[0] + positive[2] * (negative[0] + negative[1]);
  const ties = positive.reduce((all, count, level) => all + count * negative[level], 0);
  const positives = positive[0] + positive[1] + positive[2];
  return (wins + ties / 2) / (positives * (total - positives));
}

function meanScore(labels: Cases[], answer: 'copy' | 'guess', weights?: Uint32Array): number {
  const scores = labels.map((cases) => scoreOf(cases, answer, weights)).filter(Number.isFinite);
  return scores.reduce((sum, score) => sum + score, 0) / scores.length;
}

/** A percentile bootstrap. Records that copy one train record stand or fall together, so they are drawn together. */
function intervalOf(labels: Cases[], { target }: Matches): [number, number] {
  const numbers = new Map<number, number>();
  const bunchOf = Uint32Array.from(target, (copied, i) => {
    const key = copied < 0 ? -1 - i : copied;
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
  const random = seededRandom(0);
  const drawn = new Uint32Array(numbers.size);
  const scores = Float64Array.from({ length: RESAMPLES }, () => {
    drawn.fill(0);
    for (let left = drawn.length; left > 0; left--) drawn[Math.floor(random() * drawn.length)]++;
    return meanScore(
      labels,
      'copy',
      bunchOf.map((bunch) => drawn[bunch]),
    );
  });
  const sorted = scores.filter(Number.isFinite).sort();
  const [low, high] = [0.025, 0.975].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  if (labels[0].metric === 'rmse') return [low, high];
  // A few records that are all right give the bootstrap nothing to vary, so it is never narrower than Wilson's interval.
  const [score, spread] = [meanScore(labels, 'copy'), (Z * Z) / (drawn.length * labels.length)];
  const reach = Math.sqrt(spread * (score * (1 - score) + spread / 4));
  const [least, most] = [-reach, reach].map((side) => (score + spread / 2 + side) / (1 + spread));
  return [Math.max(0, Math.min(low, least)), Math.min(1, Math.max(high, most))];
}

function commonest(codes: Int32Array, records: Uint32Array, classes: number): number {
  const counts = new Uint32Array(classes);
  for (const record of records) counts[codes[record]]++;
  return counts.reduce((best, count, code) => (count > counts[best] ? code : best), 0);
}
