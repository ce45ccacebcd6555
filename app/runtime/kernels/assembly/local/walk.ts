import { DIAGONAL, LEFT, UP } from '../align/walk';
import { LETTERS, scoring, zeroOf } from './scoring';

export const WALKS = 8;

const SLOT = 64;
const slots = memory.data(WALKS * SLOT, 16);

/** The way back from a lane's best cell. At a tie it pairs the residues, or else takes the shortest gap in the target. */
@unmanaged
export class Walk {
  score: i32;
  matches: i32;
  steps: i32;
  moves: usize;
  /** The last pair of residues. */
  lastRow: i32;
  lastColumn: i32;
  /** Where the walk stands: in the end, just before the first pair. */
  row: i32;
  column: i32;
  /** The score that the cell must have at which the walk goes on. A gap in the query is followed until one has. */
  wanted: i32;
  // The strip that is being crossed.
  rows: i32;
  first: i32;
  checkpoint: usize;
  cells: usize;

  static at(index: i32): Walk {
    return changetype<Walk>(slots + index * SLOT);
  }

  reset(moves: usize): void {
    this.moves = moves;
    this.score = this.wanted = this.matches = this.steps = 0;
    this.row = this.lastRow = this.column = this.lastColumn = -1;
  }

  /** Starts from this column, if its highest score is the best so far. */
  offer(column: i32, score: i32): void {
    if (score <= this.score) return;
    this.column = this.lastColumn = column;
    this.wanted = this.score = score;
  }

  /** Whether it has steps to take in the strip that starts at column `first`. */
  reaches(first: i32): bool {
    return this.wanted > 0 && this.column >= first;
  }

  /** Walks to the left edge of a strip. The target's residues are 16 bytes apart. */
  cross(query: usize, rows: i32, target: usize, first: i32, checkpoint: usize, cells: usize): void {
    this.rows = rows;
    this.first = first;
    this.checkpoint = checkpoint;
    this.cells = cells;
    if (this.reaches(first) && this.lastRow < 0) {
      while (this.cellAt(this.row, this.column) !== this.score) this.row++;
      this.lastRow = this.row;
    }
    while (this.reaches(first)) {
      if (this.cellAt(this.row, this.column) < this.wanted) {
        this.step(LEFT, 1, this.wanted + scoring.extend);
        continue;
      }
      const residue = load<u8>(query + this.row);
      const other = load<u8>(target + this.column * 16);
      const gain = <i32>load<i8>(scoring.matrix + <usize>residue * LETTERS + other);
      const before = this.cellAt(this.row - 1, this.column - 1);
      // Only a score that has saturated is less than the sum.
      if (before + gain >= this.wanted) {
        this.matches += i32(residue === other && gain > 0);
        this.step(DIAGONAL, 1, before);
        continue;
      }
      const gap = this.gapAbove();
      this.step(gap ? UP : LEFT, max(gap, 1), this.wanted + scoring.open + scoring.extend * max(gap, 1));
    }
  }

  /** The column to the left of the strip is in its checkpoint. */
  private cellAt(row: i32, column: i32): i32 {
    if (row < 0) return 0;
    const within = column - this.first;
    const pair =
      within < 0 ? this.checkpoint : this.cells + <usize>((within >> 1) * this.rows * 32 + (within & 1) * 16);
    return <i32>load<i16>(pair + <usize>row * 32) - zeroOf<i16>();
  }

  /** The length of the gap in the target that ends here, or 0 if none gives the score. */
  private gapAbove(): i32 {
    let wanted = this.wanted + scoring.open + scoring.extend;
    for (let gap = 1; gap <= this.row && wanted <= this.score; gap++, wanted += scoring.extend) {
      if (this.cellAt(this.row - gap, this.column) === wanted) return gap;
    }
    return 0;
  }

  private step(move: i32, count: i32, wanted: i32): void {
    for (let i = 0; i < count; i++) store<u8>(this.moves + this.steps++, move);
    if (move !== LEFT) this.row -= count;
    if (move !== UP) this.column -= count;
    this.wanted = wanted;
  }
}
