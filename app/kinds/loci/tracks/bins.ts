/** Sums over the equal bins of one stretch of a contig. */
export class Bins {
  readonly sums: Float64Array;
  private origin = 0;

  constructor(
    private readonly length: number,
    count: number,
    private readonly width = length / count,
  ) {
    this.sums = new Float64Array(count);
  }

  /** Begins again, with the first bin at `origin`. */
  moveTo(origin: number): this {
    this.origin = origin;
    this.sums.fill(0);
    return this;
  }

  /** Adds `value` for each base from `start` to `end - 1` that lies in the stretch. */
  add(start: number, end: number, value: number): void {
    const { sums, width } = this;
    const from = Math.max(0, start - this.origin);
    const to = Math.min(this.length, end - this.origin);
    if (width === 1) {
      for (let base = from; base < to; base++) sums[base] += value;
      return;
    }
    for (let bin = Math.floor(from / width); from < to && bin * width < to && bin < sums.length; bin++) {
      sums[bin] += value * (Math.min(to, (bin + 1) * width) - Math.max(from, bin * width));
    }
  }
}
