import type { ReadFile, Segment } from '../../../formats/sam/file.ts';
import type { Job } from '../../../runtime/job.ts';
import { appendFields, fieldsIn, type FieldStore } from './fields.ts';
import { MAX_READS, tooManyReads } from './limit.ts';
import { type Planned, scanFiles } from './scan.ts';
import type { Selection } from './selection.ts';
import { surveySegments } from './survey.ts';
import { type Extent, Sum, type Totals } from './totals.ts';

/** A segment and the records that it holds: `first` to `first + count - 1`. */
export interface Part {
  file: ReadFile;
  segment: Segment;
  first: number;
  count: number;
  extents: Extent[];
}

/** Files can give one id to the groups of different samples. */
export interface ReadGroup {
  id: string;
  sample?: string;
}

/** Where the records of some files are. It has an entry for each segment, and none for a record. */
export interface Catalogue extends Totals {
  parts: Part[];
  readGroups: ReadGroup[];
}

/** Turns a segment's own numbers for its read groups into places in `known`, which it adds to. */
function renumber(codes: Int32Array, groups: ReadGroup[], known: Map<string, ReadGroup & { code: number }>): void {
  const wanted = groups.map((group) => {
    const key = `${group.id}\t${group.sample ?? ''}`;
    if (!known.has(key)) known.set(key, { ...group, code: known.size });
    return known.get(key)?.code ?? -1;
  });
  if (wanted.every((code, own) => code === own)) return;
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) codes[row] = wanted[codes[row]];
}

/** Reads the segments once, and puts their records' fields in `store`. */
export async function buildCatalogue(
  files: Planned[],
  { selection, store }: { selection: Selection; store: FieldStore },
  job: Job,
): Promise<Catalogue> {
  const parts: Part[] = [];
  const readGroups = new Map<string, ReadGroup & { code: number }>();
  const sum = new Sum();
  const pass = { scan: surveySegments, input: { selection }, stage: 'Indexing reads' };
  for await (const { source, segment, found } of scanFiles(files, pass, job)) {
    const { file } = files[source];
    const { length: count, extents } = found.totals;
    const first = sum.length;
    sum.add(found.totals);
    if (count === 0) continue;
    if (sum.length > MAX_READS) throw tooManyReads(files.map((one) => one.file));

    const groups = found.readGroups.map((id) => ({ id, sample: file.samples.get(id) }));
    renumber(fieldsIn(count, found.fields).readGroup, groups, readGroups);
    appendFields(store, found.fields);
    parts.push({ file, segment, first, count, extents });
  }
  return { ...sum.finish(), parts, readGroups: [...readGroups.values()] };
}
