import { type BamRecord, FIXED_BYTES } from '../../../../formats/sam/record.ts';
import { mix } from '../../../../runtime/random.ts';

/** A read that a cursor has moved on from. */
export interface Held {
  bytes: Buffer;
  at: number;
  lot?: number;
}

/** Keeps the reads whose names draw the lowest lots, so that mates stay together and no other read moves a lot. */
export class ReadSample {
  private held: Held[] = [];
  /** The highest lot that can still be kept, once there were too many reads. */
  private bar?: number;

  constructor(
    private readonly size: number,
    private readonly salt: number,
  ) {}

  add({ bytes, at }: BamRecord): void {
    const read = { bytes, at };
    if (this.bar !== undefined && this.lotOf(read) >= this.bar) return;
    if (this.held.push(read) > 2 * this.size) this.thin();
  }

  /** In the order in which they came. The sample lets go of them. */
  take(): Held[] {
    if (this.held.length > this.size) this.thin();
    return this.held.splice(0);
  }

  private thin(): void {
    const lowest = [...this.held].sort((a, b) => this.lotOf(a) - this.lotOf(b)).slice(0, this.size);
    const kept = new Set(lowest);
    this.held = this.held.filter((read) => kept.has(read));
    this.bar = this.lotOf(lowest[this.size - 1]);
  }

  private lotOf(read: Held): number {
    if (read.lot !== undefined) return read.lot;
    const { bytes } = read;
    let lot = this.salt;
    for (let at = read.at + FIXED_BYTES; bytes[at] !== 0; at++) lot = mix(lot ^ bytes[at]);
    return (read.lot = lot);
  }
}
