import { LETTERS, scoring, zeroOf } from './scoring';

/** For each letter, its scores against the two columns. */
const profile = memory.data(LETTERS * 32, 16);
/** The highest score of each of the two columns that were filled last. */
export const highest = memory.data(32, 16);

export function fillZeros<T>(address: usize, bytes: usize): void {
  const zero = v128.splat<T>(<T>zeroOf<T>());
  for (const end = address + bytes; address < end; address += 16) v128.store(address, zero);
}

/** Looks up each letter's score against one residue of every target. */
function loadProfile<T>(residues: usize, into: usize): void {
  const low = v128.load(residues);
  const high = i8x16.sub(low, i8x16.splat(16));
  for (let row = scoring.matrix, end = row + scoring.letters * LETTERS; row < end; row += LETTERS, into += 32) {
    const scores = v128.or(i8x16.swizzle(v128.load(row), low), i8x16.swizzle(v128.load(row, 16), high));
    v128.store(into, sizeof<T>() === 1 ? scores : i16x8.extend_low_i8x16_s(scores));
  }
}

/**
 * Advances `state` by two columns. For each row it has two vectors: the last column's score, and the score of entering
 * the next by a gap. In 16 bits the two columns' scores are also written to `cells`, side by side.
 */
export function fillColumns<T>(query: usize, rows: i32, targets: usize, state: usize, cells: usize): void {
  loadProfile<T>(targets, profile);
  loadProfile<T>(targets + 16, profile + 16);
  const open = v128.splat<T>(<T>(scoring.open + scoring.extend));
  const extend = v128.splat<T>(<T>scoring.extend);
  const zero = v128.splat<T>(<T>zeroOf<T>());
  let diagonal = zero;
  let first = zero;
  let fromAbove = zero;
  let nextFromAbove = zero;
  let best = zero;
  let nextBest = zero;
  for (const end = query + rows; query < end; query++, state += 32, cells += 32) {
    const letter = (<usize>load<u8>(query)) << 5;
    const fromLeft = v128.load(state, 16);
    // A gap down and then one across costs the same as across and then down, so only the second is allowed.
    const cell = v128.max<T>(v128.max<T>(v128.add_sat<T>(diagonal, v128.load(letter, profile)), zero), fromLeft);
    const opened = v128.sub<T>(cell, open);
    const nextFromLeft = v128.max<T>(v128.sub<T>(fromLeft, extend), opened);
    const next = v128.max<T>(v128.max<T>(v128.add_sat<T>(first, v128.load(letter, profile + 16)), zero), nextFromLeft);
    best = v128.max<T>(best, cell);
    first = v128.max<T>(cell, fromAbove);
    fromAbove = v128.max<T>(v128.sub<T>(fromAbove, extend), opened);

    const second = v128.max<T>(next, nextFromAbove);
    diagonal = v128.load(state);
    v128.store(state, second);
    if (sizeof<T>() === 2) {
      v128.store(cells, first);
      v128.store(cells, second, 16);
    }
    const nextOpened = v128.sub<T>(next, open);
    v128.store(state, v128.max<T>(v128.sub<T>(nextFromLeft, extend), nextOpened), 16);
    nextBest = v128.max<T>(nextBest, next);
    nextFromAbove = v128.max<T>(v128.sub<T>(nextFromAbove, extend), nextOpened);
  }
  v128.store(highest, best);
  v128.store(highest, nextBest, 16);
}
