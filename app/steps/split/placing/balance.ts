import type { Job } from '../../../runtime/job.ts';
import { type Random, shuffle } from '../../../runtime/random.ts';
import { FREE, type Problem } from '../problem/problem.ts';
import type { Units } from '../problem/units.ts';
import { deal, goalsOf, type Guide, openParts } from './deal.ts';
import { type Contents, contentsOf, Ledger, STRICT } from './ledger.ts';

const MOST_PASSES = 8;
/** Few units make a lumpy problem with many dead ends, and cheap attempts: they get as many as this budget buys. */
const PAIRS_IN_ALL_ATTEMPTS = 40_000;
const MOST_ATTEMPTS = 200;
/** Exchanges tried in one pass. */
const EXCHANGES = 20_000;
/** Less than a miss of one percent in every class: not worth more work. */
const GOOD_ENOUGH = 2e-5;
const NOISE = 1e-12;

/** Places whole units so that sizes, and then label shares, are as asked. Returns each unit's split. */
export function balance(
  units: Units,
  { shares, full, labels, traits }: Pick<Problem, 'shares' | 'full' | 'labels' | 'traits'>,
  random: Random,
  job: Job,
  strictness = STRICT,
): Uint8Array {
  const goals = goalsOf(units, shares, full);
  const open = openParts(shares, full);
  const free = freeUnits(units);
  if (free.length === 0) return units.pinned;
  const contents = contentsOf(units, labels, traits);
  const attempts = Math.min(MOST_ATTEMPTS, Math.ceil(PAIRS_IN_ALL_ATTEMPTS / (free.length * free.length)));

  let best = { parts: units.pinned, cost: Infinity };
  for (let attempt = 0; attempt < attempts && best.cost > GOOD_ENOUGH; attempt++) {
    shuffle(free, random);
    const parts = deal(units, goals, open, random, guideFor(largestFirst(free, units.size), contents, goals));
    const ledger = new Ledger(units.size, contents, goals, open, parts, strictness);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      job.check();
      if (!improve(ledger, free, units.size, open, random) || ledger.cost() < GOOD_ENOUGH) break;
    }
    if (ledger.cost() < best.cost) best = { parts, cost: ledger.cost() };
  }
  return best.parts;
}

function freeUnits({ pinned }: Units): Uint32Array {
  const free = new Uint32Array(pinned.length);
  let count = 0;
  for (let unit = 0; unit < pinned.length; unit++) if (pinned[unit] === FREE) free[count++] = unit;
  return free.subarray(0, count);
}

/** By powers of two, which is all that dealing needs, and otherwise in the order given. */
function largestFirst(free: Uint32Array, size: Uint32Array): Uint32Array {
  const next = new Uint32Array(34);
  for (let i = 0; i < free.length; i++) next[Math.clz32(size[free[i]]) + 1]++;
  for (let power = 1; power < next.length; power++) next[power] += next[power - 1];
  const order = new Uint32Array(free.length);
  for (let i = 0; i < free.length; i++) order[next[Math.clz32(size[free[i]])]++] = free[i];
  return order;
}

/** A large unit in the wrong split is the one fault that moves and exchanges cannot mend, so it is avoided from the start. */
function guideFor(order: Uint32Array, { start, kind, amount, total }: Contents, goals: number[]): Guide {
  const splits = goals.length;
  const records = goals.reduce((sum, goal) => sum + goal);
  const room = new Float64Array(total.length * splits).map((_, i) =>
    Math.ceil((total[Math.floor(i / splits)] * goals[i % splits]) / records),
  );
  return {
    order,
    suits(unit, part) {
      for (let i = start[unit]; i < start[unit + 1]; i++) if (amount[i] > room[kind[i] * splits + part]) return false;
      return true;
    },
    note(unit, part) {
      for (let i = start[unit]; i < start[unit + 1]; i++) room[kind[i] * splits + part] -= amount[i];
    },
  };
}

/** One pass of moves and exchanges that lower the cost. Returns whether there was any. */
function improve(ledger: Ledger, free: Uint32Array, size: Uint32Array, open: number[], random: Random): boolean {
  const { parts } = ledger;
  const partners = Math.min(free.length, Math.max(2, Math.floor(EXCHANGES / free.length)));
  const lumpy = partners === free.length;
  let improved = false;
  for (let i = 0; i < free.length; i++) {
    const unit = free[i];
    const from = parts[unit];
    let to = from;
    let lowest = -NOISE;
    let wanted = false;
    for (let j = 0; j < open.length; j++) {
      if (open[j] === from) continue;
      const labels = ledger.labelChange(unit, open[j]);
      const change = labels + ledger.sizeChange(from, open[j], size[unit]);
      wanted ||= labels < -NOISE;
      if (change >= lowest) continue;
      lowest = change;
      to = open[j];
    }
    if (to !== from) {
      ledger.move(unit, to);
    } else if (wanted || lumpy || size[unit] > 1) {
      const first = Math.floor(random() * free.length);
      for (let j = 0; j < partners && parts[unit] === from; j++) {
        exchangeIfBetter(ledger, unit, free[(first + j) % free.length], size);
      }
    }
    improved ||= parts[unit] !== from;
  }
  return improved;
}

function exchangeIfBetter(ledger: Ledger, unit: number, partner: number, size: Uint32Array): void {
  const from = ledger.parts[unit];
  const to = ledger.parts[partner];
  if (from === to) return;
  const change = ledger.sizeChange(from, to, size[unit] - size[partner]) + ledger.labelChange(unit, to);
  ledger.move(unit, to);
  ledger.move(change + ledger.labelChange(partner, from) < -NOISE ? partner : unit, from);
}
