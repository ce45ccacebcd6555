import type { ReadFile } from '../../../formats/sam/file.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { discard } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import type { Part } from './catalogue.ts';
import { type FieldName, type FieldStore, readField } from './fields.ts';
import { readSelected, type Selection } from './selection.ts';

/** Some parts of the open files, with all that a task needs to read their records and fields. */
export interface Excerpt {
  /** The one whose contigs and reference serve them all. Each part names its own. */
  file: ReadFile;
  selection: Selection;
  store: FieldStore;
  parts: Part[];
}

/** The index of the part that holds a record. */
export function partIndex(parts: Part[], row: number): number {
  let low = 0;
  for (let high = parts.length - 1; low < high;) {
    const middle = (low + high + 1) >>> 1;
    if (parts[middle].first <= row) low = middle;
    else high = middle - 1;
  }
  const part = parts.at(low);
  if (!part || row < part.first || row >= part.first + part.count) throw new InputError(`There is no read ${row}.`);
  return low;
}

/** The parts that hold any of the rows of these ascending lists. */
export function excerptOfRows(whole: Excerpt, lists: Uint32Array[]): Excerpt {
  const needed = new Set<Part>();
  for (const rows of lists) {
    for (let i = 0; i < rows.length;) {
      const part = whole.parts[partIndex(whole.parts, rows[i])];
      needed.add(part);
      for (const end = part.first + part.count; i < rows.length && rows[i] < end;) i++;
    }
  }
  return { ...whole, parts: [...needed].sort((a, b) => a.first - b.first) };
}

/** The parts that may have mapped reads in a region. */
export function excerptOfRegion(whole: Excerpt, { contig, start, end }: Region): Excerpt {
  const overlaps = (extent: Region): boolean => extent.contig === contig && extent.start < end && extent.end > start;
  return { ...whole, parts: whole.parts.filter(({ extents }) => extents.some(overlaps)) };
}

/** One field of each of these ascending rows. */
export function fieldOfRows({ store, parts }: Excerpt, rows: Uint32Array, name: FieldName): Int32Array {
  const found = new Int32Array(rows.length);
  let i = 0;
  for (const part of parts) {
    const values = readField(store, part, name);
    for (const { first } = part; i < rows.length && rows[i] < first + values.length; i++)
      found[i] = values[rows[i] - first];
  }
  return found;
}

/** A cursor over a part's records, and the place of each. */
export async function readPart(
  { selection }: Pick<Excerpt, 'selection'>,
  { file, segment, count }: Omit<Part, 'extents'>,
): Promise<{ record: BamRecord; starts: number[] }> {
  const { bytes, starts } = await readSelected(file, segment, selection);
  if (starts.length === count) return { record: new BamRecord(bytes), starts };
  throw new InputError(`${file.name} changed while it was being read.`, 'Open it again.');
}

/** Calls `visit` for row `i` of each ascending list, and reads each part once for all of them. It must copy what it keeps. */
export async function visitRows(
  excerpt: Excerpt,
  lists: Uint32Array[],
  job: Job,
  visit: (record: BamRecord, i: number, list: number) => void,
): Promise<void> {
  const next = lists.map(() => 0);
  for (const part of excerpt.parts) {
    job.check();
    const { record, starts } = await readPart(excerpt, part);
    const end = part.first + part.count;
    lists.forEach((rows, list) => {
      let i = next[list];
      for (; i < rows.length && rows[i] < end; i++) visit(record.moveTo(starts[rows[i] - part.first]), i, list);
      next[list] = i;
    });
    discard(record.bytes);
  }
}
