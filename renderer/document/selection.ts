import type { Pin } from '../../app/steps/split/options.ts';

/** What a selection stands for, where it is more than a list of records. */
export interface SelectionOrigin {
  /** "a scaffold", "chr1:1,000-2,000". */
  label?: string;
  /** The selection is exactly the records with these values, so a pin can name the values in place of the records. */
  where?: Omit<Extract<Pin, { column: string }>, 'split'>;
}

export interface Selection extends SelectionOrigin {
  /** 1 or 0 for each record. */
  mask: Uint8Array;
  count: number;
}

export function maskOf(length: number, records: Iterable<number>): Uint8Array {
  const mask = new Uint8Array(length);
  for (const record of records) mask[record] = 1;
  return mask;
}

export function countOf(mask: Uint8Array): number {
  let count = 0;
  for (let record = 0; record < mask.length; record++) if (mask[record]) count++;
  return count;
}

/** The runs of selected records, half-open. */
export function rangesOf(mask: Uint8Array): [number, number][] {
  const ranges: [number, number][] = [];
  for (let end = 0; end < mask.length; end++) {
    if (!mask[end]) continue;
    const start = end;
    while (mask[end]) end++;
    ranges.push([start, end]);
  }
  return ranges;
}

export function pinOf({ mask, where }: Selection, split: string): Pin {
  return where ? { ...where, split } : { records: rangesOf(mask), split };
}
