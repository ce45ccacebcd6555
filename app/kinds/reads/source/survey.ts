import type { ReadFile, Segment } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { templateEnd } from '../../../formats/sam/naming.ts';
import type { Oddities } from '../../../formats/sam/oddities.ts';
import { BamRecord, FIXED_BYTES, MISSING_QUALITY } from '../../../formats/sam/record.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { discard } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import { defineTask } from '../../../runtime/task.ts';
import { type Fields, fieldsIn } from './fields.ts';
import { ReadGroups } from './readGroups.ts';
import { readSelected, type SelectedBatch, type Selection } from './selection.ts';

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

/** What one pass over a segment finds. */
export interface Survey {
  /** With the `skip` that was used. */
  segment: Segment;
  overhang: number;
  count: number;
  /** For `fieldsIn`. Its read groups are indices into `readGroups`. */
  fields: ArrayBuffer;
  readGroups: string[];
  extents: Extent[];
  longest: number;
  /** Whether its records are in coordinate order. */
  sorted: boolean;
  counts: Counts;
  oddities: Oddities;
}

const NO_NAME = '*'.charCodeAt(0);

/** Orders records as samtools sort does, with those on no contig last. */
export function positionKey({ contig, start }: Fields, row: number): number {
  return contig[row] < 0 ? Infinity : contig[row] * 2 ** 31 + start[row];
}

/** Two independent 32-bit hashes. Among a hundred million templates, the odds that any two agree are 1 in 3,700. */
function hashName(record: BamRecord, end: number, seed: number, fields: Fields, row: number): void {
  const { view, at } = record;
  let low = seed ^ 0x811c9dc5;
  let high = seed ^ 0x9747b28c;
  for (let next = at + FIXED_BYTES; next < end;) {
    const wide = next + 4 <= end;
    const word = wide ? view.getInt32(next, true) : view.getUint8(next);
    next += wide ? 4 : 1;
    low = Math.imul(low ^ word, 0x9e3779b1);
    low = Math.imul(low ^ (low >>> 16), 0x85ebca6b);
    high = Math.imul(high + word, 0x5bd1e995);
    high = Math.imul(high ^ (high >>> 15), 0xc2b2ae35);
  }
  fields.templateLow[row] = low ^ (low >>> 16);
  fields.templateHigh[row] = high ^ (high >>> 16);
}

function isSorted(fields: Fields): boolean {
  const { contig, start } = fields;
  for (let row = 1; row < contig.length; row++) {
    const rises = contig[row - 1] === contig[row] && start[row - 1] <= start[row];
    if (!rises && positionKey(fields, row - 1) > positionKey(fields, row)) return false;
  }
  return true;
}

function extentsOf({ contig, start, end, flag }: Fields): Map<number, Extent> {
  const extents = new Map<number, Extent>();
  let extent: Extent | undefined;
  for (let row = 0; row < contig.length; row++) {
    if (flag[row] & FLAG.unmapped || contig[row] < 0 || start[row] < 0) continue;
    if (extent?.contig !== contig[row]) {
      extent = extents.get(contig[row]) ?? { contig: contig[row], start: start[row], end: end[row], reads: 0 };
      extents.set(contig[row], extent);
    }
    extent.start = Math.min(extent.start, start[row]);
    extent.end = Math.max(extent.end, end[row]);
    extent.reads++;
  }
  return extents;
}

function checkCigar(record: BamRecord, file: string): void {
  const { flag, length, cigarLength } = record;
  if (cigarLength === length || record.cigarAt === record.basesAt || length === 0 || flag & FLAG.unmapped) return;
  throw new InputError(
    `${file} is damaged: the read ${record.name} has ${length} bases but a CIGAR for ${cigarLength}.`,
    'Copy it again, or align the reads again.',
  );
}

type Totals = Record<'bases' | 'longest' | 'withoutBases' | 'withoutQualities', number>;

function fillFields({ bytes, starts }: SelectedBatch, fields: Fields, groups: ReadGroups, file: ReadFile): Totals {
  const record = new BamRecord(bytes);
  const totals = { bases: 0, longest: 0, withoutBases: 0, withoutQualities: 0 };
  for (let row = 0; row < starts.length; row++) {
    checkCigar(record.moveTo(starts[row]).measure(), file.name);
    const group = groups.codeOf(record);
    const nameBytes = record.cigarAt - record.at - FIXED_BYTES - 1;
    const named = nameBytes > 1 || (nameBytes === 1 && bytes[record.at + FIXED_BYTES] !== NO_NAME);
    // Files merged from several samples often number their reads alike.
    if (named) hashName(record, templateEnd(record, file.naming), groups.sampleSeed(group), fields, row);
    fields.contig[row] = record.contig;
    fields.start[row] = record.start;
    fields.end[row] = record.end;
    fields.length[row] = record.length;
    fields.alignedLength[row] = record.alignedLength;
    fields.readGroup[row] = group;
    fields.flag[row] = record.flag;
    fields.mapq[row] = record.mapq;
    totals.bases += record.length;
    totals.longest = Math.max(totals.longest, record.length);
    if (record.length === 0) totals.withoutBases++;
    else if (bytes[record.qualitiesAt] === MISSING_QUALITY) totals.withoutQualities++;
  }
  return totals;
}

function survey(batch: SelectedBatch, segment: Segment, file: ReadFile): Survey {
  const { starts, skip, overhang, leftOut, unmappedLeftOut, oddities = {} } = batch;
  const fields = fieldsIn(starts.length);
  const groups = new ReadGroups(file.samples);
  const { longest, ...counts } = fillFields(batch, fields, groups, file);
  return {
    segment: { ...segment, skip },
    overhang,
    count: starts.length,
    fields: fields.flag.buffer,
    readGroups: groups.names,
    extents: [...extentsOf(fields).values()],
    longest,
    sorted: isSorted(fields),
    counts: { leftOut, unmappedLeftOut, ...counts },
    oddities,
  };
}

/**
 * Surveys segments in order. It gives nothing if the place of the first record had to be guessed and what followed
 * made no sense.
 */
export const surveySegments = defineTask(
  'reads.survey',
  async ({ file, segments, selection }: { file: ReadFile; segments: Segment[]; selection: Selection }) => {
    const surveys: Survey[] = [];
    try {
      for (const planned of segments) {
        const segment = { ...planned, skip: planned.skip ?? surveys.at(-1)?.overhang };
        const batch = await readSelected(file, segment, selection);
        surveys.push(survey(batch, segment, file));
        discard(batch.bytes);
      }
    } catch (error) {
      if (segments[0].skip === undefined && error instanceof InputError) return { segments, surveys: [] };
      throw error;
    }
    return { segments, surveys };
  },
);
