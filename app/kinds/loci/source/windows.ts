// The stretch of genome that is stored for each locus.
import type { Loci } from './loci.ts';

/** DeepVariant's. */
export const PILEUP_LENGTH = 221;

/** The same for all loci, in bases. */
export interface Shape {
  length: number;
  trackLength: number;
  /** Stored on each side of both. */
  jitter: number;
}

/** Windows of one length, for a task. They lie inside their contigs, unless their loci are dropped. */
export interface Windows {
  contig: Int32Array;
  start: Int32Array;
  minus: Uint8Array;
  length: number;
}

/** The length of all that is stored for a locus. */
export function extentOf({ length, trackLength, jitter }: Shape): number {
  return Math.max(length, trackLength) + 2 * jitter;
}

export function windowStart(centre: number, length: number): number {
  return centre - Math.floor(length / 2);
}

/** `length` includes any margin. */
export function windowsOf({ contig, centre, minus }: Loci, rows: Uint32Array, length: number): Windows {
  return {
    contig: Int32Array.from(rows, (row) => contig[row]),
    start: Int32Array.from(rows, (row) => windowStart(centre[row], length)),
    minus: Uint8Array.from(rows, (row) => minus[row]),
    length,
  };
}
