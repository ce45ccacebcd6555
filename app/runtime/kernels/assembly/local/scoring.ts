/** The bytes of one row of the substitution matrix, and the most letters that it can have. */
export const LETTERS = 32;

@unmanaged
class Scoring {
  matrix: usize;
  letters: i32;
  open: i32;
  extend: i32;
}

export const scoring = changetype<Scoring>(memory.data(16, 16));

/** How a score of 0 is stored: just far enough above the lowest value that a gap's cost can be taken off unchecked. */
export function zeroOf<T>(): i32 {
  return (sizeof<T>() === 1 ? <i32>i8.MIN_VALUE : <i32>i16.MIN_VALUE) + scoring.open + 2 * scoring.extend;
}
