import type { Region } from '../../formats/sam/region.ts';
// What the window draws. This module is pure, so that the window can import it.

/** The widest region whose reads are drawn one by one. */
const WIDEST_DETAILED = 2 ** 18;

export function isDetailed({ start, end }: { start: number; end: number }): boolean {
  return end - start <= WIDEST_DETAILED;
}

/** The ways in which a read departs from the reference. */
export const MARK = { mismatch: 0, insertion: 1, deletion: 2, splice: 3, clip: 4, clippedBase: 5 } as const;

/** The marks of read `i` are `first[i]` to `first[i + 1] - 1`, from left to right. */
export interface Marks {
  first: Uint32Array;
  type: Uint8Array;
  /** On the reference. An insertion lies before its position, and a clip where its bases would have lain. */
  position: Float64Array;
  /** A number of bases or, for one base, its ASCII code plus 256 times its quality. */
  value: Uint32Array;
}

/** The reads to draw, in source order. */
export interface PileReads {
  record: Uint32Array;
  /** An index into the pileup's `files`. */
  file: Uint32Array;
  start: Uint32Array;
  end: Uint32Array;
  flag: Uint16Array;
  mapq: Uint8Array;
  /** The index of the read's mate among these, or -1. */
  mate: Int32Array;
  marks: Marks;
}

/** A position at which a fifth or more of the reads differ from the reference. */
export interface Variant {
  position: number;
  /** Of A, C, G and T, among all the reads there. */
  counts: number[];
}

export interface Bases extends Region {
  /** ASCII for each position, with 0 where it is not known. */
  bases: Uint8Array;
  /** Whether `bases` come from a FASTA. If not, they come from the reads' MD tags, or else are their consensus. */
  fromReference: boolean;
}

export interface Pileup extends Bases {
  reads: PileReads;
  /** Their names, each for a band of rows. */
  files: string[];
  /** The start and end of each stretch where reads are too deep for all to be drawn. */
  thinned: number[];
  /** The reads that overlap the region, drawn or not. */
  total: number;
  variants: Variant[];
}
