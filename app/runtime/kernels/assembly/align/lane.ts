import { BIAS, LANES, ROW_BYTES } from './layout';
import { DIAGONAL, LEFT, UP, Walk } from './walk';

/** Room for a lane and its two walks. */
const SLOT = 64;
const slots = memory.data(LANES * 3 * SLOT, 16);

/** One target and its alignment. */
@unmanaged
export class Lane {
  residues: usize;
  length: i32;
  score: i32;
  /**
   * The first best place to end before the corner, in the last row and in the last column: its score, and the length of
   * the free gap from there. As in needle, that gap follows a pair of residues, or else the alignment is empty.
   */
  rowScore: i32;
  rowGap: i32;
  columnScore: i32;
  columnGap: i32;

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

  /** For each column `steps` has two vectors: the gain over the cell to the left by pairing, and by the best move. */
  scanLastRow(steps: usize): void {
    let best = 0;
    let gap = this.length;
    for (let left = gap - 1, score = 0; left > 0; left--, steps += 32) {
      const paired = score + load<i8>(steps) - BIAS;
      gap = select(left, gap, paired > best);
      best = max(best, paired);
      score += <i32>load<u8>(steps, 16) - BIAS;
    }
    this.rowScore = best;
    this.rowGap = gap;
  }

  /** `profile` is that of the last column, and `state` that of the one before. It also scores the corner. */
  scanLastColumn(query: usize, rows: i32, profile: usize, state: usize): void {
    let best = 0;
    let gap = rows;
    for (let left = rows - 1, score = 0; ; left--, query++, state += ROW_BYTES) {
      const paired = score + load<u8>(profile + <usize>load<u8>(query) * 16) - 2 * BIAS;
      if (left === 0) {
        this.score = paired;
        break;
      }
      gap = select(left, gap, paired > best);
      best = max(best, paired);
      score += <i32>load<u8>(state) - BIAS;
    }
    this.columnScore = best;
    this.columnGap = gap;
  }

  /** `moves` has room for two alignments. */
  startWalks(rows: i32, moves: usize): void {
    const walk = this.walk;
    const swapped = this.swapped;
    walk.preferred = LEFT;
    walk.moves = moves;
    swapped.preferred = UP;
    swapped.moves = moves + rows + this.length;
    swapped.started = false;

    const withEndGap = max(this.rowScore, this.columnScore);
    if (this.score >= withEndGap) {
      walk.start(rows, this.length, DIAGONAL, 0);
      return;
    }
    this.score = withEndGap;
    if (this.rowScore === withEndGap) walk.start(rows, this.length, LEFT, this.rowGap);
    if (this.columnScore === withEndGap)
      (this.rowScore === withEndGap ? swapped : walk).start(rows, this.length, UP, this.columnGap);
  }

  walkBack(query: usize, rows: i32, trace: usize, first: i32): void {
    this.walk.cross(query, rows, this.residues, trace, first, this.swapped);
    if (this.swapped.started) this.swapped.cross(query, rows, this.residues, trace, first, this.walk);
  }
}
