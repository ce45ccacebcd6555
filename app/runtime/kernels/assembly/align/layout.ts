export const LANES = 16;

export const OPEN = 20;
export const EXTEND = 1;
/** Vertical and horizontal differences are stored plus OPEN, and diagonal ones plus twice that: none is negative. */
export const BIAS = OPEN;

/** A row's state is two vectors: its vertical difference, and the score of entering it by a horizontal gap. */
export const ROW_BYTES = 32;
