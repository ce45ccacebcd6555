import { BIAS, LANES, ROW_BYTES } from './layout';
import { DIAGONAL, LEFT, UP, Walk } from './walk';

/** Room for a lane and its two walks. */
const SLOT = 64;
const slots = memory.data(LANES * 3 * SLOT, 16);

/** The first of the best cells before the corner, along the last row or the last column. */
@unmanaged
class Edge {
  score: i32;
  /** The length of the end gap from there to the corner. */
  gap: i32;
  corner: i32;

  scan(differences: usize, stride: i32, length: i32): void {
    // Until a cell scores more, the best alignment is the empty one: each sequence wholly against a gap.
    let best = 0;
    let gap = length;
    let score = <i32>load<u8>(differences) - BIAS;
    for (let left = length - 1; left > 0; left--) {
      gap = select(left, gap, score > best);
      best = max(best, score);
      differences += stride;
      score += <i32>load<u8>(differences) - BIAS;
    }
    this.score = best;
    this.gap = gap;
    this.corner = score;
  }
}

const inRow = changetype<Edge>(memory.data(offsetof<Edge>(), 4));
const inColumn = changetype<Edge>(memory.data(offsetof<Edge>(), 4));

/** One target and its alignment. */
@unmanaged
export class Lane {
  residues: usize;
  length: i32;
  score: i32;

  static at(index: i32): Lane {
    return changetype<Lane>(slots + index * 3 * SLOT);
  }

  /** needle's walk with the query named first. */
  get walk(): Walk {
    return changetype<Walk>(changetype<usize>(this) + SLOT);
  }

  /** Its walk with the target named first. It starts only where the two part. */
  get swapped(): Walk {
    return changetype<Walk>(changetype<usize>(this) + 2 * SLOT);
  }

  /** The walk with the higher identity, so that identity does not depend on which sequence is the query. */
  get best(): Walk {
    const walk = this.walk;
    const swapped = this.swapped;
    const higher = swapped.started && <i64>swapped.matches * walk.length > <i64>walk.matches * swapped.length;
    return higher ? swapped : walk;
  }

  aim(residues: usize, length: i32): void {
    this.residues = residues;
    this.length = length;
  }

  /** Copies the residues to every 16th byte. What lies past their end fills columns that no walk enters. */
  interleave(address: usize): void {
    for (let from = this.residues, end = from + this.length; from < end; from++, address += LANES) {
      store<u8>(address, load<u8>(from));
    }
  }

  /**
   * Finds where the alignment ends: in the corner or, before a free end gap, elsewhere in the last row or column.
   * `lastRow` and `lastColumn` hold this lane's differences. `moves` has room for two alignments.
   */
  startWalks(rows: i32, lastRow: usize, lastColumn: usize, moves: usize): void {
    const walk = this.walk;
    const swapped = this.swapped;
    walk.preferred = LEFT;
    walk.moves = moves;
    swapped.preferred = UP;
    swapped.moves = moves + rows + this.length;
    swapped.started = false;

    inRow.scan(lastRow, LANES, this.length);
    inColumn.scan(lastColumn, ROW_BYTES, rows);
    this.score = max(inRow.corner, max(inRow.score, inColumn.score));
    if (inRow.corner == this.score) walk.start(rows, this.length, DIAGONAL, 0);
    else {
      if (inRow.score == this.score) walk.start(rows, this.length, LEFT, inRow.gap);
      if (inColumn.score == this.score)
        (inRow.score == this.score ? swapped : walk).start(rows, this.length, UP, inColumn.gap);
    }
  }

  walkBack(query: usize, rows: i32, trace: usize, first: i32): void {
    this.walk.cross(query, rows, this.residues, trace, first, this.swapped);
    if (this.swapped.started) this.swapped.cross(query, rows, this.residues, trace, first, this.walk);
  }
}
