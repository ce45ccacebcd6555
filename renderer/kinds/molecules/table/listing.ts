import { rowRange } from '../../../../app/dataset/column.ts';

export interface Listing {
  length: number;
  /** The records that pass the filters, in the order of a column. Without it, all in source order. */
  order?: Uint32Array;
  /** Keeps the records with a 1. */
  mask?: Uint8Array;
  /** Sorts by a value for each record. Equal values keep their order, and NaN comes last. */
  sortBy?: { values: Float32Array; descending: boolean };
}

/** The records that a table lists, or undefined for all of them in source order. */
export function listRecords({ length, order, mask, sortBy }: Listing): Uint32Array | undefined {
  if (!mask && !sortBy) return order;
  const kept = (order ?? rowRange(0, length)).filter((record) => mask?.[record] !== 0);
  if (!sortBy) return kept;
  const keys = sortBy.values.map((value) => (Number.isNaN(value) ? Infinity : sortBy.descending ? -value : value));
  return kept.sort((a, b) => keys[a] - keys[b] || a - b);
}

/** 1 for each record whose similarity reaches `least`. */
export function reaching(similarities: Float32Array, least: number): Uint8Array {
  return Uint8Array.from(similarities, (similarity) => Number(similarity > 0 && similarity >= Math.fround(least)));
}
