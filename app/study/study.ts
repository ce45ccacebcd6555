import { basename } from 'node:path';
import type { Context } from '../dataset/kind.ts';
import type { Recipe } from '../recipe.ts';
import { fileStamp } from '../runtime/checksum.ts';
import { InputError } from '../runtime/errors.ts';
import { Job } from '../runtime/job.ts';
import { openDataset, type Opened } from './open.ts';
import { checkOptionsApply } from './options.ts';
import { contextOf, Stage, Stages } from './stages.ts';

/** A dataset as opened with one set of source options, and all that was computed from it. */
interface Reading {
  key: string;
  opening: Stage<Opened & { stamps: string[] }>;
  stages: Stages;
  users: number;
}

/**
 * Runs recipes, and keeps the open file and the stages of the latest source, so that the next recipe computes only
 * what it changes.
 */
export class Study {
  private current?: Reading;

  constructor(private readonly notify: (notice: string) => void = () => undefined) {}

  async run<T>(recipe: Recipe, job: Job, work: (context: Context) => Promise<T>): Promise<T> {
    const reading = this.readingFor(recipe, job);
    reading.users++;
    try {
      const { kind, dataset, stamps } = await reading.opening.waitFor(job);
      const changed = await changedFile(dataset.files, stamps);
      if (changed) {
        if (this.current === reading) this.notify(`${changed} has changed on disk, so it is being read again.`);
        if (this.current === reading) this.current = undefined;
        return await this.run(recipe, job, work);
      }
      checkOptionsApply(recipe, dataset);
      const result = await work(contextOf({ recipe, kind, dataset, job }, reading.stages));
      const changedSince = await changedFile(dataset.files, stamps);
      if (changedSince) {
        throw new InputError(`${changedSince} changed while it was being read.`, 'Try again when it is complete.');
      }
      return result;
    } finally {
      reading.users--;
      await this.closeIfUnused(reading);
    }
  }

  async close(): Promise<void> {
    const last = this.current;
    this.current = undefined;
    if (last) await this.closeIfUnused(last);
  }

  private readingFor({ source }: Recipe, job: Job): Reading {
    const key = JSON.stringify(source);
    if (this.current?.key === key && this.current.opening.usable) return this.current;
    void this.close();
    const opening = new Stage(job, async (own) => {
      const opened = await openDataset(source, own);
      return { ...opened, stamps: await Promise.all(opened.dataset.files.map(fileStamp)) };
    });
    return (this.current = { key, opening, stages: new Stages(), users: 0 });
  }

  private async closeIfUnused(reading: Reading): Promise<void> {
    if (reading.users > 0 || reading === this.current) return;
    const closed = reading.opening.result.then(({ dataset }) => dataset.close()).catch(() => undefined);
    // An opening that nobody waits for is about to be cancelled, and that must not hold up the request that left it.
    if (reading.opening.settled) await closed;
  }
}

async function changedFile(files: string[], stamps: string[]): Promise<string | undefined> {
  const now = await Promise.all(files.map(fileStamp));
  const changed = files.find((_, i) => now[i] !== stamps[i]);
  return changed && basename(changed);
}

/** Runs one recipe from start to end. */
export async function runOnce<T>(recipe: Recipe, work: (context: Context) => Promise<T>, job = new Job()): Promise<T> {
  const study = new Study();
  try {
    return await study.run(recipe, job, work);
  } finally {
    await study.close();
  }
}
