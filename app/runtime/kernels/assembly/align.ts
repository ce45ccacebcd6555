// Global alignment with free end gaps of one query (the rows) against 16 targets (the columns), one in each byte lane.
//
// A cell holds the differences between neighbouring scores, not the scores (Suzuki and Kasahara 2018). Differences are
// bounded by the matrix and the gap costs, so they fit a byte for sequences of any length. Scores are doubled to make
// the cost of extending a gap whole.

import { Lane } from './align/lane';
import { BIAS, EXTEND, LANES, OPEN, ROW_BYTES } from './align/layout';

/** The bytes of one row of the substitution matrix, and the most letters that it can have. */
const LETTERS = 32;
/** A larger trace is made in strips of columns, each computed again from a checkpoint when the walk reaches it. */
const TRACE_BYTES: usize = 64 << 20;

const profile = memory.data(LETTERS * 16, 16);
/** V8 would build a constant vector again in every turn of a loop, but keeps one that it has loaded. */
const constants = memory.data<u8>([<u8>(OPEN - EXTEND), 128, <u8>(2 * BIAS)]);

let matrix: usize = 0;
let letters = 0;

/** `address` holds `count` rows of 32 signed scores. */
export function setMatrix(address: usize, count: i32): void {
  matrix = address;
  letters = count;
}

export function setTarget(lane: i32, residues: usize, length: i32): void {
  Lane.at(lane).aim(residues, length);
}

function stripWidth(rows: i32, columns: i32): i32 {
  const balanced = <i32>Math.sqrt(2.0 * columns);
  return min(columns, max(balanced, <i32>(TRACE_BYTES / (<usize>rows * 16))));
}

/** The working memory that `align` needs, where `columns` is the length of the longest target. */
export function workBytes(rows: i32, columns: i32): usize {
  const width = stripWidth(rows, columns);
  const strips = (columns + width - 1) / width;
  return (
    <usize>rows * (ROW_BYTES * (strips + 1) + 16 * width) + <usize>columns * 48 + <usize>(rows + columns) * 2 * LANES
  );
}

/** Looks up each letter's biased score against one residue of every target. */
function loadProfile(residues: usize): void {
  const low = v128.load(residues);
  const high = i8x16.sub(low, i8x16.splat(16));
  const bias = v128.load8_splat(constants, 2);
  for (let letter = 0; letter < letters; letter++) {
    const row = matrix + letter * LETTERS;
    const score = v128.or(i8x16.swizzle(v128.load(row), low), i8x16.swizzle(v128.load(row, 16), high));
    v128.store(profile + letter * 16, i8x16.add(i8x16.add(score, score), bias));
  }
}

/** Advances `state` by one column, writes that column's trace, and returns the last row's horizontal difference. */
function fillColumn(query: usize, rows: i32, state: usize, trace: usize): v128 {
  const saving = v128.load8_splat(constants);
  const topBit = v128.load8_splat(constants, 1);
  let across = i8x16.splat(<i8>BIAS);
  let fromAbove = across;
  for (const end = query + rows; query < end; query++, state += ROW_BYTES, trace += 16) {
    const fromDiagonal = v128.load(profile + ((<usize>load<u8>(query)) << 4));
    const down = v128.load(state);
    const fromLeft = v128.load(state, 16);
    const notFromAbove = i8x16.max_u(fromDiagonal, fromLeft);
    const best = i8x16.max_u(notFromAbove, fromAbove);
    const leftExtended = i8x16.add(fromLeft, saving);
    const aboveExtended = i8x16.add(fromAbove, saving);

    // Averaging with a mask shifts the flags right and sets the top bit, in one instruction. align/walk.ts names them.
    let flags = v128.and(i8x16.gt_s(best, leftExtended), topBit);
    flags = i8x16.avgr_u(flags, i8x16.gt_s(best, aboveExtended));
    flags = i8x16.avgr_u(flags, i8x16.eq(best, fromLeft));
    flags = i8x16.avgr_u(flags, i8x16.eq(best, fromAbove));
    v128.store(trace, i8x16.avgr_u(flags, i8x16.eq(best, fromDiagonal)));

    v128.store(state, i8x16.sub(best, across));
    v128.store(state, i8x16.sub(i8x16.max_u(leftExtended, best), across), 16);
    across = i8x16.sub(best, down);
    fromAbove = i8x16.sub(i8x16.max_u(aboveExtended, notFromAbove), down);
  }
  return across;
}

/** Aligns the query with the targets of the first `count` lanes. No sequence is empty. */
export function align(query: usize, rows: i32, count: i32, columns: i32, work: usize): void {
  const width = stripWidth(rows, columns);
  const strips = (columns + width - 1) / width;
  const stateBytes = <usize>rows * ROW_BYTES;
  const columnBytes = <usize>rows * 16;
  const state = work;
  const checkpoints = state + stateBytes;
  const trace = checkpoints + stateBytes * strips;
  const targets = trace + columnBytes * width;
  const lastRow = targets + columns * 16;
  const moves = lastRow + columns * 32;

  let nextEnd = columns;
  for (let lane = 0; lane < count; lane++) {
    Lane.at(lane).interleave(targets + lane);
    nextEnd = min(nextEnd, Lane.at(lane).length);
  }
  memory.fill(state, <u8>BIAS, stateBytes);
  for (let strip = 0; strip < strips; strip++) {
    if (strip < strips - 1) memory.copy(checkpoints + stateBytes * strip, state, stateBytes);
    for (let first = strip * width, j = first; j < min(columns, first + width); j++) {
      loadProfile(targets + j * 16);
      if (j + 1 === nextEnd) {
        nextEnd = columns;
        for (let index = 0; index < count; index++) {
          const lane = Lane.at(index);
          if (lane.length > j + 1) nextEnd = min(nextEnd, lane.length);
          if (lane.length !== j + 1) continue;
          lane.scanLastRow(lastRow + index);
          lane.scanLastColumn(query, rows, profile + index, state + index);
          lane.startWalks(rows, moves + (rows + columns) * 2 * index);
        }
      }
      const paired = v128.load(profile + <usize>load<u8>(query + rows - 1) * 16);
      v128.store(lastRow + j * 32, i8x16.sub(paired, v128.load(state + stateBytes - ROW_BYTES)));
      v128.store(lastRow + j * 32, fillColumn(query, rows, state, trace + columnBytes * (j - first)), 16);
    }
  }

  for (let strip = strips - 1; strip >= 0; strip--) {
    const first = strip * width;
    if (strip < strips - 1) {
      for (let j = 0; j < width; j++) {
        loadProfile(targets + (first + j) * 16);
        fillColumn(query, rows, checkpoints + stateBytes * strip, trace + columnBytes * j);
      }
    }
    for (let lane = 0; lane < count; lane++) Lane.at(lane).walkBack(query, rows, trace + lane, first);
  }
}

export function matchesOf(lane: i32): i32 {
  return Lane.at(lane).best.matches;
}

/** The length of the alignment, end gaps included. */
export function lengthOf(lane: i32): i32 {
  return Lane.at(lane).best.length;
}

export function scoreOf(lane: i32): f64 {
  return Lane.at(lane).score / 2.0;
}

/** The address of the alignment's moves, last first, up to where one of the sequences is used up. */
export function movesOf(lane: i32): usize {
  return Lane.at(lane).best.moves;
}
