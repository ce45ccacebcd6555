import { Job, type Progress } from './job.ts';

/** How long unwanted work goes on, so that the request that superseded its last one can take it over. */
const GRACE_MS = 150;

/** One computation that any number of jobs wait for. It is cancelled when they all have been. */
export class Stage<T> {
  private readonly waiting = new Set<{ job: Job }>();
  private readonly job: Job;
  settled = false;
  private failed = false;
  private latest?: Progress;
  readonly result: Promise<T>;

  constructor(first: Job, compute: (job: Job) => Promise<T>) {
    this.job = new Job(first.machine, (progress) => {
      this.latest = progress;
      for (const { job } of this.waiting) job.report(progress);
    });
    this.result = compute(this.job);
    this.result
      .catch(() => (this.failed = true))
      .then(() => (this.settled = true))
      .catch(() => undefined);
  }

  /** Whether waiting for it can still give a result. */
  get usable(): boolean {
    return !this.failed && !this.job.cancelled;
  }

  async waitFor(job: Job): Promise<T> {
    job.check();
    if (this.settled) return this.result;
    const waiter = { job };
    this.waiting.add(waiter);
    if (this.latest) job.report(this.latest);
    let stop = (): void => undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        stop = () => reject(job.signal.reason);
        job.signal.addEventListener('abort', stop);
        this.result.then(resolve, reject);
      });
    } finally {
      job.signal.removeEventListener('abort', stop);
      this.waiting.delete(waiter);
      if (job.cancelled) setTimeout(() => setImmediate(() => this.cancelIfUnwanted()), GRACE_MS);
    }
  }

  private cancelIfUnwanted(): void {
    if (!this.settled && this.waiting.size === 0) this.job.cancel();
  }
}

const KEPT_PER_NAME = 3;

/** The stages of one open dataset: for each name, those of the keys that were used last. */
export class Stages {
  private readonly byName = new Map<string, Map<string, Stage<unknown>>>();

  get<T>(name: string, key: unknown, job: Job, compute: (job: Job) => Promise<T>): Promise<T> {
    const stages = this.byName.get(name) ?? new Map<string, Stage<unknown>>();
    this.byName.set(name, stages);
    const text = JSON.stringify(key ?? null);
    const known = stages.get(text);
    const stage = known?.usable ? known : new Stage(job, compute);
    stages.delete(text);
    stages.set(text, stage);
    for (const old of [...stages.keys()].slice(0, -KEPT_PER_NAME)) stages.delete(old);
    return stage.waitFor(job) as Promise<T>;
  }
}
