// The flags of a cell in the trace.
const LEFT_GAP_OPENS = 8;
const UP_GAP_OPENS = 16;
const LEFT_IS_BEST = 32;
const UP_IS_BEST = 64;
const DIAGONAL_IS_BEST = 128;

export const DIAGONAL = 0;
/** A residue of the target against a gap. */
export const LEFT = 1;
/** A residue of the query against a gap. */
export const UP = 2;

/**
 * A way back through the trace that breaks ties as EMBOSS needle does: stay in a gap, else pair the residues, else
 * take the gap in the sequence that was named first.
 */
@unmanaged
export class Walk {
  started: bool;
  /** The gap to take when both are best, which stands for the order in which the sequences are named. */
  preferred: i32;
  row: i32;
  column: i32;
  last: i32;
  matches: i32;
  steps: i32;
  moves: usize;

  /** What is left of either sequence when the walk ends lies against a gap. */
  get length(): i32 {
    return this.steps + this.row + this.column + 2;
  }

  /** Starts at the last cell, and crosses an end gap of `count` moves. */
  start(rows: i32, columns: i32, gap: i32, count: i32): void {
    this.started = true;
    this.row = rows - 1 - (gap === UP ? count : 0);
    this.column = columns - 1 - (gap === LEFT ? count : 0);
    this.last = DIAGONAL;
    this.matches = 0;
    this.steps = count;
    memory.fill(this.moves, <u8>gap, count);
  }

  /** Walks to the left edge of the strip that starts at column `first`. At a tie, `other` starts from the same cell. */
  cross(query: usize, rows: i32, target: usize, trace: usize, first: i32, other: Walk): void {
    const moves = this.moves;
    let row = this.row;
    let column = this.column;
    let move = this.last;
    let matches = this.matches;
    let steps = this.steps;
    while (row >= 0 && column >= first) {
      const flags = <i32>load<u8>(trace + ((<usize>((column - first) * rows + row)) << 4));
      if (move === DIAGONAL || !staysInGap(move, flags, row, column)) {
        if (flags & DIAGONAL_IS_BEST) move = DIAGONAL;
        else if (!(flags & UP_IS_BEST)) move = LEFT;
        else if (!(flags & LEFT_IS_BEST)) move = UP;
        else {
          if (!other.started) {
            other.started = true;
            other.rest(row, column, move, matches, steps);
            memory.copy(other.moves, moves, steps);
          }
          move = this.preferred;
        }
      }
      store<u8>(moves + steps++, move);
      if (move === DIAGONAL) matches += i32(identical(load<u8>(query + row--), load<u8>(target + column--)));
      else if (move === LEFT) column--;
      else row--;
    }
    this.rest(row, column, move, matches, steps);
  }

  private rest(row: i32, column: i32, last: i32, matches: i32, steps: i32): void {
    this.row = row;
    this.column = column;
    this.last = last;
    this.matches = matches;
    this.steps = steps;
  }
}

/** Along the first row and column needle does not follow a gap to where it opened, only for as long as it is best. */
function staysInGap(gap: i32, flags: i32, row: i32, column: i32): bool {
  if (gap === LEFT) return row === 0 ? (flags & LEFT_IS_BEST) !== 0 : !(flags & LEFT_GAP_OPENS);
  return column === 0 ? (flags & UP_IS_BEST) !== 0 : !(flags & UP_GAP_OPENS);
}

/** Code 0 is any letter that the matrix lacks, which needle never counts as a match. */
function identical(a: u8, b: u8): bool {
  return (i32(a === b) & i32(a !== 0)) !== 0;
}
