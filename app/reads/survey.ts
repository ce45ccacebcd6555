import { InputError } from '../runtime/errors.ts';
import { mix } from '../runtime/random.ts';
import { defineTask } from '../runtime/task.ts';
import { fieldsIn, type Fields } from './fields.ts';
import type { ReadFile, Segment } from './file.ts';
import { FLAG } from './flags.ts';
import { BamRecord, FIXED_BYTES, MISSING_QUALITY } from './record.ts';
import type { Region } from './region.ts';
import { readSelected, type SelectedBatch, type Selection } from './selection.ts';
import { tagValue } from './tags.ts';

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
  skip: number;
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
}

const NO_NAME = '*'.charCodeAt(0);

/** Orders records as samtools sort does, with those on no contig last. */
export function positionKey({ contig, start }: Fields, row: number): number {
  return contig[row] < 0 ? Infinity : contig[row] * 2 ** 31 + start[row];
}

/** Two independent 32-bit hashes. Among a hundred million templates, the odds that any two agree are 1 in 3,700. */
function hashName({ view, at, cigarAt }: BamRecord, seed: number, fields: Fields, row: number): void {
  let low = seed ^ 0x811c9dc5;
  let high = seed ^ 0x9747b28c;
  for (let next = at + FIXED_BYTES; next < cigarAt;) {
    const wide = next + 4 <= cigarAt;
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

/** Numbers the values of the RG tag without making a string for each read. */
class ReadGroups {
  readonly names: string[] = [];
  /** For each, a number that stands for its sample. */
  readonly seeds: number[] = [];
  private readonly root: Branch = { code: -1, next: [] };
  private readonly sampleNames: string[];

  constructor(private readonly samples: Map<string, string>) {
    this.sampleNames = [...samples.values()];
  }

  codeOf(record: BamRecord): number {
    const { bytes } = record;
    const tag = record.findTag('RG');
    if (tag < 0 || bytes[tag + 2] !== 0x5a) return -1;
    let branch = this.root;
    for (let at = tag + 3; bytes[at] !== 0; at++) branch = branch.next[bytes[at]] ??= { code: -1, next: [] };
    if (branch.code < 0) {
      const name = tagValue(bytes, tag) as string;
      branch.code = this.names.push(name) - 1;
      this.seeds.push(mix(this.sampleNames.indexOf(this.samples.get(name) ?? '') + 1) | 0);
    }
    return branch.code;
  }
}

interface Branch {
  code: number;
  next: (Branch | undefined)[];
}

function isSorted(fields: Fields): boolean {
  const { contig, start } = fields;
  for (let row = 1; row < contig.length; row++) {
    const rises = contig[row - 1] === contig[row] && start[row - 1] <= start[row];
    if (!rises && positionKey(fields, row - 1) > positionKey(fields, row)) return false;
  }
  return true;
}

function extentsOf({ contig, start, end, flag }: Fields): Extent[] {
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
  return [...extents.values()];
}

function survey(batch: SelectedBatch, { name, samples }: ReadFile): Survey {
  const { bytes, starts, skip, overhang, leftOut, unmappedLeftOut } = batch;
  const record = new BamRecord(bytes);
  const fields = fieldsIn(starts.length);
  const groups = new ReadGroups(samples);
  const counts = { leftOut, unmappedLeftOut, withoutBases: 0, withoutQualities: 0, bases: 0 };
  let longest = 0;

  for (let row = 0; row < starts.length; row++) {
    const { flag, length, cigarAt, cigarLength } = record.moveTo(starts[row]).measure();
    if (cigarLength !== length && cigarAt < record.basesAt && length > 0 && !(flag & FLAG.unmapped)) {
      throw new InputError(
        `${name} is damaged: the read ${record.name} has ${length} bases but a CIGAR for ${cigarLength}.`,
        'Copy it again, or align the reads again.',
      );
    }
    const group = groups.codeOf(record);
    // Files merged from several samples often number their reads alike.
    const seed = group < 0 ? 0 : groups.seeds[group];
    const named = cigarAt !== record.at + FIXED_BYTES + 2 || bytes[cigarAt - 2] !== NO_NAME;
    if (named) hashName(record, seed, fields, row);
    fields.contig[row] = record.contig;
    fields.start[row] = record.start;
    fields.end[row] = record.end;
    fields.length[row] = length;
    fields.alignedLength[row] = record.alignedLength;
    fields.readGroup[row] = group;
    fields.flag[row] = flag;
    fields.mapq[row] = record.mapq;

    if (length === 0) counts.withoutBases++;
    else if (bytes[record.qualitiesAt] === MISSING_QUALITY) counts.withoutQualities++;
    counts.bases += length;
    longest = Math.max(longest, length);
  }
  const extents = extentsOf(fields);
  const count = starts.length;
  return {
    skip,
    overhang,
    count,
    fields: fields.flag.buffer,
    readGroups: groups.names,
    extents,
    longest,
    sorted: isSorted(fields),
    counts,
  };
}

/** It gives no survey if the place of the first record had to be guessed and what followed made no sense. */
export const surveySegment = defineTask(
  'reads.survey',
  async ({ file, segment, selection }: { file: ReadFile; segment: Segment; selection: Selection }) => ({
    segment,
    survey: await readSelected(file, segment, selection)
      .then((batch) => survey(batch, file))
      .catch((error: unknown) => {
        if (segment.skip === undefined && error instanceof InputError) return undefined;
        throw error;
      }),
  }),
);
