// One pass over the selected reads of some files, on all threads.
import type { ReadFile, Segment } from '../../../formats/sam/file.ts';
import { discard } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, type Task } from '../../../runtime/task.ts';
import { readSelected, type SelectedBatch, type Selection } from './selection.ts';

/** The segments of one file that are to be read. `size` is where its last ends, for progress. */
export interface Planned {
  file: ReadFile;
  segments: Iterable<Segment>;
  size: number;
}

export interface Scanned<Found> {
  /** With the `skip` that was used. */
  segment: Segment;
  overhang: number;
  found: Found;
}

export interface Work<Input> {
  file: ReadFile;
  segments: Segment[];
  input: Input;
}

type Scan<Input, Found> = Task<Work<Input>, { segments: Segment[]; scanned: Scanned<Found>[] }>;

/**
 * A task that looks at segments in order. It gives nothing if the place of the first record had to be guessed and what
 * followed made no sense. `look` must copy what it keeps.
 */
export function defineScan<Input extends { selection: Selection }, Found>(
  name: string,
  look: (batch: SelectedBatch, file: ReadFile, input: Input) => Found,
): Scan<Input, Found> {
  return defineTask(name, async ({ file, segments, input }: Work<Input>) => {
    const scanned: Scanned<Found>[] = [];
    try {
      for (const planned of segments) {
        const segment = { ...planned, skip: planned.skip ?? scanned.at(-1)?.overhang };
        const batch = await readSelected(file, segment, input.selection);
        const { skip, overhang } = batch;
        scanned.push({ segment: { ...segment, skip }, overhang, found: look(batch, file, input) });
        discard(batch.bytes);
      }
    } catch (error) {
      if (segments[0].skip === undefined && error instanceof InputError) return { segments, scanned: [] };
      throw error;
    }
    return { segments, scanned };
  });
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

/** Scans segments side by side, and again any whose first record is not where the one before it ends. */
async function* scanFile<Input, Found>(
  { file, segments: planned }: Planned,
  scan: Scan<Input, Found>,
  input: Input,
  job: Job,
): AsyncGenerator<Scanned<Found>> {
  function* calls(): Generator<ReturnType<typeof scan>> {
    for (const segments of inTasks(planned)) yield scan({ file, segments, input });
  }
  let overhang = 0;
  for await (const guess of job.map(calls())) {
    const [first, ...rest] = guess.segments;
    const skip = first.skip ?? overhang;
    const isRight = guess.scanned.at(0)?.segment.skip === skip;
    const { scanned } = isRight ? guess : await job.run(scan({ file, segments: [{ ...first, skip }, ...rest], input }));
    overhang = scanned[rest.length].overhang;
    yield* scanned;
  }
}

/** What `scan` finds in each segment, in order. `stage` is for progress. */
export async function* scanFiles<Input, Found>(
  files: Planned[],
  { scan, input, stage }: { scan: Scan<Input, Found>; input: Input; stage: string },
  job: Job,
): AsyncGenerator<{ source: number; segment: Segment; found: Found }> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const [source, planned] of files.entries()) {
    for await (const { segment, found } of scanFile(planned, scan, input, job)) {
      job.progress(stage, done + segment.end, total);
      yield { source, segment, found };
    }
    done += planned.size;
  }
}
