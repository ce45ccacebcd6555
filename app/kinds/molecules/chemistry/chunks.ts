import type { Job, TaskCall } from '../../../runtime/job.ts';

/** Small enough that the window's own tasks, such as drawing, soon get a thread. */
const CHUNK = 128;

/** Runs a task on each chunk of `items`, with progress, and yields each result with the place of its first item. */
export async function* inChunks<Item, Output>(
  items: readonly Item[],
  call: (chunk: Item[]) => TaskCall<Output>,
  stage: string,
  job: Job,
  size = CHUNK,
): AsyncGenerator<[start: number, result: Output]> {
  function* calls() {
    for (let start = 0; start < items.length; start += size) yield call(items.slice(start, start + size));
  }
  let start = 0;
  job.progress(stage, 0, items.length);
  for await (const result of job.map(calls())) {
    yield [start, result];
    start += size;
    job.progress(stage, Math.min(start, items.length), items.length);
  }
}
