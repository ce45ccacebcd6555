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
  segment: Segment;
  first: number;
  count: number;
  extents: Extent[];
}

/** Where the records of a file are. It has an entry for each segment, and none for a record. */
export interface Catalogue {
  parts: Part[];
  length: number;
  readGroups: string[];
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

/** Turns a segment's own numbers for its read groups into those of the file. */
function renumber(codes: Int32Array, names: string[], known: Map<string, number>): void {
  const wanted = names.map((name) => known.get(name) ?? known.set(name, known.size).size - 1);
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

/** Reads the segments once, and puts their records' fields in `store`. */
export async function buildCatalogue(
  { file, selection, store }: { file: ReadFile; selection: Selection; store: FieldStore },
  segments: Iterable<Segment>,
  size: number,
  job: Job,
): Promise<Catalogue> {
  const parts: Part[] = [];
  const readGroups = new Map<string, number>();
  const counts = { leftOut: 0, unmappedLeftOut: 0, withoutBases: 0, withoutQualities: 0, bases: 0 };
  const oddities: Oddities = {};
  let length = 0;
  let longest = 0;
  let sorted = true;
  let lastKey = -Infinity;

  for await (const survey of surveys(file, segments, selection, job)) {
    const { segment, count, extents } = survey;
    job.progress('Indexing reads', segment.end, size);
    for (const key of Object.keys(counts) as (keyof Counts)[]) counts[key] += survey.counts[key];
    addOddities(oddities, survey.oddities);
    if (count === 0) continue;
    if (length + count > MAX_READS) {
      throw new InputError(
        `${file.name} has more than ${formatCount(MAX_READS)} reads, which is the limit.`,
        'Choose a part of it with --region, or subsample it with samtools view -s.',
      );
    }

    const fields = fieldsIn(count, survey.fields);
    renumber(fields.readGroup, survey.readGroups, readGroups);
    appendFields(store, survey.fields);

    parts.push({ segment, first: length, count, extents });
    length += count;
    longest = Math.max(longest, survey.longest);
    sorted &&= survey.sorted && lastKey <= positionKey(fields, 0);
    lastKey = positionKey(fields, count - 1);
  }
  return {
    parts,
    length,
    readGroups: [...readGroups.keys()],
    extents: mergeExtents(parts),
    longest,
    sorted,
    counts,
    oddities,
  };
}
