// SAM spec 5.1.1: an index sorts reads into a tree of bins, each an eighth of its parent.

/** The smallest bins, and the windows of the linear index, are 2^14 bases wide. */
export const MIN_SHIFT = 14;

/** The levels below the root in a BAI, which therefore ends at 2^29. */
export const BAI_DEPTH = 5;

export function binWidth(level: number, depth: number): number {
  return 2 ** MIN_SHIFT * (1 << (3 * (depth - level)));
}

export function firstBin(level: number): number {
  return ((1 << (3 * level)) - 1) / 7;
}

/** The smallest bin that holds all of `start` to `end`. */
export function binOf(start: number, end: number, depth: number): number {
  for (let level = depth; level > 0; level--) {
    const width = binWidth(level, depth);
    const index = Math.floor(start / width);
    if (index === Math.floor((end - 1) / width)) return firstBin(level) + index;
  }
  return 0;
}
