// Smith-Waterman alignment of one query (the rows) against several targets (the columns), one in each lane.
//
// `score` tells in 16 byte lanes which targets are worth a closer look. `align` takes 8 lanes of 16 bits and keeps every
// cell, from which the way back can be worked out, so filling a cell writes no flags. Columns are filled two at a time,
// and their number must be even.

import { fillColumns, fillZeros, highest } from './local/fill';
import { scoring, zeroOf } from './local/scoring';
import { Walk, WALKS } from './local/walk';

/** The code past a target's end. It scores too low against every letter to extend an alignment. */
const PADDING: u8 = 31;
/** More cells are kept in strips of columns, each computed again from a checkpoint when the walks reach it. */
const KEPT_BYTES: usize = 64 << 20;

/** `matrix` holds `letters` rows of 32 signed scores. A gap of k residues costs `open + k * extend`. */
export function configure(matrix: usize, letters: i32, open: i32, extend: i32): void {
  scoring.matrix = matrix;
  scoring.letters = letters;
  scoring.open = open;
  scoring.extend = extend;
}

/** Pads `columns` vectors at `targets`, ready for `interleave`. */
export function clear(targets: usize, columns: i32): void {
  memory.fill(targets, PADDING, <usize>columns * 16);
}

/** Copies a target to every 16th byte. */
export function interleave(residues: usize, length: i32, lane: usize): void {
  for (const end = residues + length; residues < end; residues++, lane += 16) store<u8>(lane, load<u8>(residues));
}

/** A bit for each of 16 targets whose best score reaches its byte at `needed`, which is at most 240. */
export function score(query: usize, rows: i32, targets: usize, columns: i32, needed: usize, work: usize): i32 {
  const bar = i8x16.add(v128.load(needed), i8x16.splat(<i8>zeroOf<i8>()));
  let reached = i8x16.eq(v128.load(needed), i8x16.splat(0));
  fillZeros<i8>(work, <usize>rows * 32);
  for (let column = 0; column < columns && !i8x16.all_true(reached); column += 2) {
    fillColumns<i8>(query, rows, targets + column * 16, work, 0);
    reached = v128.or(reached, i8x16.ge_s(i8x16.max_s(v128.load(highest), v128.load(highest, 16)), bar));
  }
  return i8x16.bitmask(reached);
}

function stripWidth(rows: i32, columns: i32): i32 {
  return min(columns, max(<i32>Math.sqrt(2.0 * columns) + 1, <i32>(KEPT_BYTES / (<usize>rows * 16))) & ~1);
}

/** The working memory that `align` needs, and enough for `score`. */
export function workBytes(rows: i32, columns: i32): usize {
  const width = stripWidth(rows, columns);
  const strips = (columns + width - 1) / width;
  return <usize>rows * 16 * (2 + 2 * strips + width) + <usize>(rows + columns) * WALKS;
}

/** Aligns the query with the targets of the first 8 lanes. Of equal alignments, the one that ends first is taken. */
export function align(query: usize, rows: i32, targets: usize, columns: i32, work: usize): void {
  const width = stripWidth(rows, columns);
  const strips = (columns + width - 1) / width;
  const stateBytes = <usize>rows * 32;
  const state = work;
  const checkpoints = state + stateBytes;
  const cells = checkpoints + stateBytes * strips;
  const moves = cells + <usize>rows * 16 * width;

  for (let lane = 0; lane < WALKS; lane++) Walk.at(lane).reset(moves + (rows + columns) * lane);
  fillZeros<i16>(state, stateBytes);
  for (let strip = 0; strip < strips; strip++) {
    memory.copy(checkpoints + stateBytes * strip, state, stateBytes);
    fillStrip(query, rows, targets, strip * width, min(columns, (strip + 1) * width), state, cells);
  }
  for (let strip = strips - 1; strip >= 0; strip--) {
    const first = strip * width;
    const checkpoint = checkpoints + stateBytes * strip;
    let awaited = false;
    for (let lane = 0; lane < WALKS; lane++) awaited = awaited || Walk.at(lane).reaches(first);
    if (awaited && strip < strips - 1) {
      memory.copy(state, checkpoint, stateBytes);
      fillStrip(query, rows, targets, first, first + width, state, cells);
    }
    for (let lane = 0; lane < WALKS; lane++) {
      Walk.at(lane).cross(query, rows, targets + lane, first, checkpoint + 2 * lane, cells + 2 * lane);
    }
  }
}

/** Fills the columns from `first` up to `end`, and moves each walk's start to any that has a better score. */
function fillStrip(query: usize, rows: i32, targets: usize, first: i32, end: i32, state: usize, cells: usize): void {
  for (let column = first; column < end; column += 2, cells += <usize>rows * 32) {
    fillColumns<i16>(query, rows, targets + column * 16, state, cells);
    for (let i = 0; i < 2 * WALKS; i++) {
      Walk.at(i % WALKS).offer(column + i / WALKS, <i32>load<i16>(highest + 2 * i) - zeroOf<i16>());
    }
  }
}

/** The address of a lane's result: the first eight fields of a `Walk`. */
export function resultOf(lane: i32): usize {
  return changetype<usize>(Walk.at(lane));
}
