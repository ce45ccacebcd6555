import { setMaxListeners } from 'node:events';
import { mindingMemory } from './addressSpace.ts';
import { Cache } from './cache.ts';
import { Cancelled } from './errors.ts';
import type { DownloadSettings } from './network/settings.ts';

export interface Progress {
  /** What is going on, as the user reads it: "Reading molecules". */
  stage: string;
  done: number;
  total: number;
}

export interface TaskCall<Output> {
  task: string;
  input: unknown;
  /** Carries the type alone. */
  output?: Output;
}

/** By name. `defineTask` fills it. */
export const taskBodies = new Map<string, (input: never, job: Job) => unknown>();

/** Runs a call on this thread. */
export async function perform<Output>(call: TaskCall<Output>, job: Job): Promise<Output> {
  const body = taskBodies.get(call.task);
  if (!body) throw new Error(`No task is named ${call.task}.`);
  return (await mindingMemory(() => body(call.input as never, job))) as Output;
}

/** Where a job's work is done. */
export interface Machine {
  threads: number;
  cache: Cache;
  downloads?: DownloadSettings;
  run<Output>(call: TaskCall<Output>, job: Job): Promise<Output>;
}

/** A machine that does every task on the calling thread. `threads` then only changes how work is divided. */
export function inlineMachine(cache = new Cache(undefined), threads = 1): Machine {
  return { threads, cache, run: perform };
}

/** One piece of work that reports progress and can be cancelled. A result never depends on `threads`. */
export class Job {
  private readonly controller = new AbortController();

  constructor(
    readonly machine: Machine = inlineMachine(),
    readonly report: (progress: Progress) => void = () => undefined,
    /** Shared memory, so that a thread in a tight loop sees a cancellation without returning to its event loop. */
    readonly cancelFlag: Int32Array = new Int32Array(new SharedArrayBuffer(4)),
  ) {
    // Every running task and every awaited stage listens.
    setMaxListeners(0, this.controller.signal);
  }

  get threads(): number {
    return this.machine.threads;
  }

  get cache(): Cache {
    return this.machine.cache;
  }

  get cancelled(): boolean {
    return Atomics.load(this.cancelFlag, 0) !== 0;
  }

  cancel(): void {
    Atomics.store(this.cancelFlag, 0, 1);
    this.controller.abort(new Cancelled());
  }

  /** Fires on the thread that owns the job. A task on another thread uses `check`. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Throws if the job was cancelled. Cheap enough for an inner loop. */
  check(): void {
    if (this.cancelled) throw new Cancelled();
  }

  /** Reports progress, and throws if the job was cancelled. */
  progress(stage: string, done: number, total: number): void {
    this.check();
    this.report({ stage, done, total });
  }

  /** Runs a task on a worker thread or, from inside a task, on this one. */
  async run<Output>(call: TaskCall<Output>): Promise<Output> {
    this.check();
    return this.machine.run(call, this);
  }

  /** Runs tasks on all threads and yields their results in order. Only a few are in memory at once. */
  async *map<Output>(calls: Iterable<TaskCall<Output>> | AsyncIterable<TaskCall<Output>>): AsyncGenerator<Output> {
    const running: Promise<Output>[] = [];
    try {
      for await (const call of calls) {
        const result = this.run(call);
        result.catch(() => undefined); // It is awaited in its turn; until then a failure is not "unhandled".
        running.push(result);
        if (running.length > 2 * this.threads) yield await (running.shift() as Promise<Output>);
      }
      for (let next = running.shift(); next; next = running.shift()) yield await next;
    } finally {
      // A caller that cleans up after a failure must not race with tasks that are still writing.
      await Promise.allSettled(running);
    }
  }

  /** As `map`, with all the results at once. */
  async all<Output>(calls: Iterable<TaskCall<Output>> | AsyncIterable<TaskCall<Output>>): Promise<Output[]> {
    const results: Output[] = [];
    for await (const result of this.map(calls)) results.push(result);
    return results;
  }
}
