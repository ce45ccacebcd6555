// What any pass over the reads learns of them as a whole.
import { FLAG } from '../../../formats/sam/flags.ts';
import { addOddities, type Oddities } from '../../../formats/sam/oddities.ts';
import { BamRecord, MISSING_QUALITY } from '../../../formats/sam/record.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { SelectedBatch } from './selection.ts';

/** The stretch of a contig that some mapped reads cover, and their number. */
export interface Extent extends Region {
  reads: number;
}

export interface Counts {
  leftOut: number;
  unmappedLeftOut: number;
  withoutBases: number;
  withoutQualities: number;
  bases: number;
}

export interface Totals {
  length: number;
  /** One for each contig that has mapped reads. In a sum they are in the header's order. */
  extents: Extent[];
  longest: number;
  /** Whether the records are in coordinate order, whatever the header says. */
  sorted: boolean;
  /** Where the first and the last record stand in that order. */
  firstKey: number;
  lastKey: number;
  counts: Counts;
  oddities: Oddities;
}

function noTotals(): Totals {
  const counts = { leftOut: 0, unmappedLeftOut: 0, withoutBases: 0, withoutQualities: 0, bases: 0 };
  return { length: 0, extents: [], longest: 0, sorted: true, firstKey: NaN, lastKey: -Infinity, counts, oddities: {} };
}

function checkCigar(record: BamRecord, file: string): void {
  const { flag, length, cigarLength } = record;
  if (cigarLength === length || record.cigarAt === record.basesAt || length === 0 || flag & FLAG.unmapped) return;
  throw new InputError(
    `${file} is damaged: the read ${record.name} has ${length} bases but a CIGAR for ${cigarLength}.`,
    'Copy it again, or align the reads again.',
  );
}

/** Checks and measures each read of a batch, and shows it to `visit`. */
export function totalsOf(batch: SelectedBatch, file: string, visit: (record: BamRecord, row: number) => void): Totals {
  const { bytes, starts, leftOut, unmappedLeftOut, oddities = {} } = batch;
  const record = new BamRecord(bytes);
  const totals = { ...noTotals(), length: starts.length, oddities };
  const counts = Object.assign(totals.counts, { leftOut, unmappedLeftOut });
  const extents = new Map<number, Extent>();
  let extent: Extent | undefined;
  for (let row = 0; row < starts.length; row++) {
    checkCigar(record.moveTo(starts[row]).measure(), file);
    visit(record, row);
    const { contig, start, end, length } = record;
    counts.bases += length;
    if (length > totals.longest) totals.longest = length;
    if (length === 0) counts.withoutBases++;
    else if (bytes[record.qualitiesAt] === MISSING_QUALITY) counts.withoutQualities++;

    // As samtools sorts, with the reads on no contig last.
    const key = contig < 0 ? Infinity : contig * 2 ** 31 + start;
    if (row === 0) totals.firstKey = key;
    if (key < totals.lastKey) totals.sorted = false;
    totals.lastKey = key;

    if (record.flag & FLAG.unmapped || contig < 0 || start < 0) continue;
    if (extent?.contig !== contig)
      extents.set(contig, (extent = extents.get(contig) ?? { contig, start, end, reads: 0 }));
    if (start < extent.start) extent.start = start;
    if (end > extent.end) extent.end = end;
    extent.reads++;
  }
  return { ...totals, extents: [...extents.values()] };
}

/** Adds up the totals of batches, in the order of the file. */
export class Sum {
  private readonly sum = noTotals();
  private readonly extents = new Map<number, Extent>();

  get length(): number {
    return this.sum.length;
  }

  add(later: Totals): void {
    const { sum } = this;
    for (const key of Object.keys(sum.counts) as (keyof Counts)[]) sum.counts[key] += later.counts[key];
    addOddities(sum.oddities, later.oddities);
    if (later.length === 0) return;
    if (sum.length === 0) sum.firstKey = later.firstKey;
    sum.length += later.length;
    sum.longest = Math.max(sum.longest, later.longest);
    sum.sorted &&= later.sorted && sum.lastKey <= later.firstKey;
    sum.lastKey = later.lastKey;
    for (const { contig, start, end, reads } of later.extents) {
      const known = this.extents.get(contig) ?? { start, end, reads: 0 };
      const merged = { start: Math.min(start, known.start), end: Math.max(end, known.end), reads: reads + known.reads };
      this.extents.set(contig, { contig, ...merged });
    }
  }

  finish(): Totals {
    return { ...this.sum, extents: [...this.extents.values()].sort((a, b) => a.contig - b.contig) };
  }
}
