import { Piscina } from 'piscina';
import { Cache } from '../../app/runtime/cache.ts';
import { Cancelled, type Failure, fromFailure } from '../../app/runtime/errors.ts';
import { Job, type Machine, type Progress } from '../../app/runtime/job.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { doNothing, type TaskCall } from '../../app/runtime/task.ts';
import { threadDeath } from './death.ts';
import type { WorkspaceSettings } from './settings.ts';
import { Turns } from './turns.ts';

export interface TaskOrder {
  id: number;
  call: TaskCall<unknown>;
  cancelFlag: Int32Array;
}

export type TaskOutcome = { output: unknown } | { failure: Failure };

export type TaskMessage = { id: number; progress: Progress } | { notice: string };

/** How long a cancelled task may take to notice before its thread is ended. */
const PATIENCE_MS = 2000;
const IDLE_MS = 30_000;
const WARM_THREADS = 4;

/** Runs tasks on worker threads, which start when they are needed and end when they are idle. */
export class Pool implements Machine {
  readonly threads: number;
  readonly cache: Cache;
  readonly molnet: Machine['molnet'];
  private readonly jobs = new Map<number, Job>();
  private readonly turns: Turns;
  private nextId = 0;
  private piscina?: Piscina<TaskOrder, TaskOutcome>;

  constructor(
    { threads, cacheFolder, molnet }: WorkspaceSettings,
    private readonly notify: (notice: string) => void,
  ) {
    this.threads = threads;
    this.turns = new Turns(threads);
    this.cache = new Cache(cacheFolder, undefined, notify);
    this.molnet = molnet;
  }

  run<Output>(call: TaskCall<Output>, job: Job): Promise<Output> {
    return this.turns.take(job, () => this.runNow(call, job));
  }

  warm(): void {
    for (let i = 0; i < Math.min(this.threads, WARM_THREADS); i++) {
      this.run(doNothing(undefined), new Job(this)).catch(() => undefined);
    }
  }

  private async runNow<Output>(call: TaskCall<Output>, job: Job): Promise<Output> {
    const id = this.nextId++;
    const force = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const losePatience = (): void => void (timer = setTimeout(() => force.abort(), PATIENCE_MS));
    job.signal.addEventListener('abort', losePatience);
    this.jobs.set(id, job);
    let outcome: TaskOutcome;
    try {
      outcome = await this.started().run({ id, call, cancelFlag: job.cancelFlag }, { signal: force.signal });
    } catch (error) {
      throw job.cancelled ? new Cancelled() : threadDeath(error);
    } finally {
      clearTimeout(timer);
      job.signal.removeEventListener('abort', losePatience);
      this.jobs.delete(id);
    }
    if ('failure' in outcome) throw fromFailure(outcome.failure);
    return outcome.output as Output;
  }

  private started(): Piscina<TaskOrder, TaskOutcome> {
    this.piscina ??= new Piscina<TaskOrder, TaskOutcome>({
      filename: packagePath('dist/node/taskThread.js'),
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      // With atomics an idle thread blocks its event loop, and with it the collection of what it has returned.
      atomics: 'disabled',
      workerData: { cacheFolder: this.cache.folder },
    })
      .on('error', () => undefined) // A thread that dies while idle is replaced when one is next needed.
      .on('message', (message: TaskMessage) => {
        if ('notice' in message) this.notify(message.notice);
        else if ('progress' in message) this.jobs.get(message.id)?.report(message.progress);
      });
    return this.piscina;
  }
}
