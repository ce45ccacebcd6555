import { once } from 'node:events';
import { afterEach, expect, test, vi } from 'vitest';
import { Cancelled } from './errors.ts';
import { Job } from './job.ts';
import { Stages } from './stages.ts';

afterEach(() => vi.useRealTimers());

/** A computation that ends when it is told to, and keeps the jobs that it was started with. */
function controlled() {
  const jobs: Job[] = [];
  let finish = (_value: string): void => undefined;
  const compute = (job: Job) => {
    jobs.push(job);
    return new Promise<string>((resolve) => (finish = resolve));
  };
  return { jobs, compute, finish: (value: string) => finish(value) };
}

test('a request that supersedes another takes over its work', async () => {
  vi.useFakeTimers();
  const [stages, work, older] = [new Stages(), controlled(), new Job()];
  const first = stages.get('graph', 1, older, work.compute);
  older.cancel();
  await expect(first).rejects.toThrow(Cancelled);
  const second = stages.get('graph', 1, new Job(), work.compute);
  await vi.runAllTimersAsync();
  work.finish('done');
  expect(await second).toBe('done');
  expect(work.jobs.map((job) => job.cancelled)).toEqual([false]);
});

test('work that nobody wants is cancelled, and starts anew for the next request', async () => {
  const [stages, work, only] = [new Stages(), controlled(), new Job()];
  stages.get('graph', 1, only, work.compute).catch(() => undefined);
  only.cancel();
  await once(work.jobs[0].signal, 'abort');
  expect(await stages.get('graph', 1, new Job(), async () => 'anew')).toBe('anew');
});

test('results are kept for the last three keys, and failures are not kept', async () => {
  const stages = new Stages();
  const get = (key: number, value: string) => stages.get('split', key, new Job(), async () => value);
  await expect(stages.get('split', 1, new Job(), () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  for (const key of [1, 2, 3, 1, 4]) await get(key, 'old');
  expect([await get(1, 'new'), await get(2, 'new')]).toEqual(['old', 'new']);
});
