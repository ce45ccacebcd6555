import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Cache } from '../../app/runtime/cache.ts';
import { Cancelled, type Failure, fromFailure } from '../../app/runtime/errors.ts';
import type { Job, Machine, Progress, TaskCall } from '../../app/runtime/job.ts';
import type { WorkspaceSettings } from './settings.ts';

export interface TaskOrder {
  call: TaskCall<unknown>;
  cancelFlag: Int32Array;
  cacheFolder: string | undefined;
}

export type TaskOutcome = { output: unknown } | { failure: Failure };

export type TaskMessage = TaskOutcome | { progress: Progress } | { notice: string };

/** What a session asks of the pool. The task's order already waits in `port`. */
export type PoolRequest = { claim: number; rank: number; port: MessagePort } | { withdraw: number };

/** A session's machine: it sends each task to a thread of the pool, over a channel of its own. */
export class Dispatcher implements Machine {
  threads = 1;
  readonly cache: Cache;
  readonly downloads: Machine['downloads'];
  private readonly asked = new WeakMap<Job, number>();
  private readonly pending = new Map<number, (outcome: TaskOutcome) => void>();
  private nextId = 0;

  constructor(
    { cacheFolder, downloads }: WorkspaceSettings,
    private readonly request: (request: PoolRequest, transfer?: MessagePort[]) => void,
    private readonly notify: (notice: string) => void,
  ) {
    this.cache = new Cache(cacheFolder, undefined, notify);
    this.downloads = downloads;
  }

  async run<Output>(call: TaskCall<Output>, job: Job): Promise<Output> {
    const id = this.nextId++;
    const rank = this.asked.get(job) ?? 0;
    this.asked.set(job, rank + 1);
    const { port1: ours, port2: theirs } = new MessageChannel();
    const withdraw = (): void => this.request({ withdraw: id });
    job.signal.addEventListener('abort', withdraw);
    try {
      const outcome = await new Promise<TaskOutcome>((settle, reject) => {
        this.pending.set(id, settle);
        ours.on('messageerror', reject).on('message', (message: TaskMessage) => {
          if ('progress' in message) job.report(message.progress);
          else if ('notice' in message) this.notify(message.notice);
          else settle(message);
        });
        ours.postMessage({ call, cancelFlag: job.cancelFlag, cacheFolder: this.cache.folder } satisfies TaskOrder);
        this.request({ claim: id, rank, port: theirs }, [theirs]);
      });
      if ('failure' in outcome) throw job.cancelled ? new Cancelled() : fromFailure(outcome.failure);
      return outcome.output as Output;
    } finally {
      job.signal.removeEventListener('abort', withdraw);
      this.pending.delete(id);
      ours.close();
    }
  }

  /** The pool's word that a task got no thread, or lost it. */
  fail(id: number, failure: Failure): void {
    this.pending.get(id)?.({ failure });
  }
}
