import type { Job } from '../../app/runtime/job.ts';

/**
 * Shares threads among jobs. The job that has asked for the fewest turns goes next, so that drawing a molecule never
 * queues behind the parsing of all the others.
 */
export class Turns {
  private readonly asked = new WeakMap<Job, number>();
  private waiting: { rank: number; start(): void }[] = [];

  constructor(private free: number) {}

  /** Does `work` when a thread is free. A job that is cancelled meanwhile stops waiting. */
  async take<T>(job: Job, work: () => Promise<T>): Promise<T> {
    const rank = this.asked.get(job) ?? 0;
    this.asked.set(job, rank + 1);
    if (this.free > 0) this.free--;
    else await this.wait(job, rank);
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next.start();
      else this.free++;
    }
  }

  private wait({ signal }: Job, rank: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const start = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      const leave = (): void => {
        this.waiting = this.waiting.filter((waiter) => waiter.start !== start);
        reject(signal.reason);
      };
      signal.addEventListener('abort', leave);
      this.waiting.push({ rank, start });
      this.waiting.sort((a, b) => a.rank - b.rank);
    });
  }
}
