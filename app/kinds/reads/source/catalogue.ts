import { nameOfAll } from '../../../dataset/several/names.ts';
import type { ReadFile, Segment } from '../../../formats/sam/file.ts';
import { addOddities, type Oddities } from '../../../formats/sam/oddities.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { formatCount } from '../../../runtime/wording.ts';
import { appendFields, fieldsIn, type FieldStore } from './fields.ts';
import type { Selection } from './selection.ts';
import { type Counts, type Extent, positionKey, type Survey, surveySegments } from './survey.ts';

/** A split keeps a few bytes for each record in arrays of its own, and none may pass 2 GB. */
export const MAX_READS = 250_000_000;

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
export interface Catalogue {
  parts: Part[];
  length: number;
  readGroups: ReadGroup[];
  /** One for each contig that has mapped reads, in the header's order. */
  extents: Extent[];
  longest: number;
  /** By what the records show, whatever the header says. */
  sorted: boolean;
  counts: Counts;
  oddities: Oddities;
}

/** What one task takes: enough to outweigh the cost of sending it. */
const TASK_BYTES = 4 * 2 ** 20;

function* inTasks(segments: Iterable<Segment>): Generator<Segment[]> {
  let task: Segment[] = [];
  let bytes = 0;
  for (const segment of segments) {
    task.push(segment);
    if ((bytes += segment.size) < TASK_BYTES) continue;
    yield task;
    [task, bytes] = [[], 0];
  }
  if (task.length > 0) yield task;
}

/** Surveys segments side by side, and again any whose first record is not where the one before it ends. */
async function* surveys(
  file: ReadFile,
  planned: Iterable<Segment>,
  selection: Selection,
  job: Job,
): AsyncGenerator<Survey> {
  function* calls(): Generator<ReturnType<typeof surveySegments>> {
    for (const segments of inTasks(planned)) yield surveySegments({ file, segments, selection });
  }
  let overhang = 0;
  for await (const guess of job.map(calls())) {
    const [first, ...rest] = guess.segments;
    const skip = first.skip ?? overhang;
    const isRight = guess.surveys.at(0)?.segment.skip === skip;
    const found = isRight
      ? guess
      : await job.run(surveySegments({ file, segments: [{ ...first, skip }, ...rest], selection }));
    overhang = found.surveys[rest.length].overhang;
    yield* found.surveys;
  }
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

function mergeExtents(parts: Part[]): Extent[] {
  const merged = new Map<number, Extent>();
  for (const { contig, start, end, reads } of parts.flatMap(({ extents }) => extents)) {
    const known = merged.get(contig) ?? { start, end, reads: 0 };
    merged.set(contig, {
      contig,
      start: Math.min(start, known.start),
      end: Math.max(end, known.end),
      reads: reads + known.reads,
    });
  }
  return [...merged.values()].sort((a, b) => a.contig - b.contig);
}

/** The segments of one file that are to be read. `size` is where its last ends, for progress. */
export interface Planned {
  file: ReadFile;
  segments: Iterable<Segment>;
  size: number;
}

async function* surveysOfAll(
  files: Planned[],
  selection: Selection,
  job: Job,
): AsyncGenerator<{ file: ReadFile; survey: Survey }> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const { file, segments, size } of files) {
    for await (const survey of surveys(file, segments, selection, job)) {
      job.progress('Indexing reads', done + survey.segment.end, total);
      yield { file, survey };
    }
    done += size;
  }
}

/** Reads the segments once, and puts their records' fields in `store`. */
export async function buildCatalogue(
  files: Planned[],
  { selection, store }: { selection: Selection; store: FieldStore },
  job: Job,
): Promise<Catalogue> {
  const parts: Part[] = [];
  const readGroups = new Map<string, ReadGroup & { code: number }>();
  const counts = { leftOut: 0, unmappedLeftOut: 0, withoutBases: 0, withoutQualities: 0, bases: 0 };
  const oddities: Oddities = {};
  let length = 0;
  let longest = 0;
  let sorted = true;
  let lastKey = -Infinity;

  for await (const { file, survey } of surveysOfAll(files, selection, job)) {
    const { segment, count, extents } = survey;
    for (const key of Object.keys(counts) as (keyof Counts)[]) counts[key] += survey.counts[key];
    addOddities(oddities, survey.oddities);
    if (count === 0) continue;
    if (length + count > MAX_READS) {
      throw new InputError(
        `${nameOfAll(files.map((one) => one.file))} has more than ${formatCount(MAX_READS)} reads, which is the limit.`,
        'Choose a part of it with --region, or subsample it with samtools view -s.',
      );
    }

    const fields = fieldsIn(count, survey.fields);
    const groups = survey.readGroups.map((id) => ({ id, sample: file.samples.get(id) }));
    renumber(fields.readGroup, groups, readGroups);
    appendFields(store, survey.fields);

    parts.push({ file, segment, first: length, count, extents });
    length += count;
    longest = Math.max(longest, survey.longest);
    sorted &&= survey.sorted && lastKey <= positionKey(fields, 0);
    lastKey = positionKey(fields, count - 1);
  }
  return {
    parts,
    length,
    readGroups: [...readGroups.values()],
    extents: mergeExtents(parts),
    longest,
    sorted,
    counts,
    oddities,
  };
}
