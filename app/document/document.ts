import { contextOf } from '../dataset/kind.ts';
import { pathsIn } from '../dataset/paths.ts';
import { checkOptionsApply } from '../recipe/foreign.ts';
import {
  checkPaths,
  type Recipe,
  type RecipeContext,
  recipeSchema,
  sectionSchemas,
  type SourceOptions,
} from '../recipe/schema.ts';
import { Cancelled } from '../runtime/errors.ts';
import { sweep } from '../runtime/files/temporary.ts';
import { Watch } from '../runtime/files/watch.ts';
import { Job } from '../runtime/job.ts';
import { Stage, Stages } from '../runtime/stages.ts';
import { openDataset, type Opened } from './open.ts';

/** A dataset as opened with one set of source options, and all that was computed from it. */
interface Reading {
  key: string;
  opening: Stage<Opened & { watch: Watch }>;
  stages: Stages;
  users: number;
}

/**
 * Runs recipes, and keeps the open file and the stages of the latest source, so that the next recipe computes only
 * what it changes.
 */
export class OpenDocument {
  private current?: Reading;

  constructor(private readonly notify: (notice: string) => void = () => undefined) {}

  async run<T>(recipe: Recipe, job: Job, work: (context: RecipeContext) => Promise<T>): Promise<T> {
    checkPaths(recipe);
    const reading = this.readingFor(recipe, job);
    reading.users++;
    try {
      const { kind, dataset, watch } = await reading.opening.waitFor(job);
      const changed = await watch.changed(job);
      if (changed) {
        if (this.current === reading) this.notify(`${changed} has changed on disk, so it is being read again.`);
        if (this.current === reading) this.current = undefined;
        return await this.run(recipe, job, work);
      }
      checkOptionsApply(recipe, kind, dataset.name);
      const context = contextOf<Recipe>({ recipe, schema: recipeSchema, kind, dataset, job }, reading.stages);
      kind.check?.(context);
      const result = await blamingChanges(work(context), watch, job);
      await watch.checkUnchanged(job);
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
    const opening = new Stage(job, (own) => openWatched(source, own));
    return (this.current = { key, opening, stages: new Stages(), users: 0 });
  }

  private async closeIfUnused(reading: Reading): Promise<void> {
    if (reading.users > 0 || reading === this.current) return;
    const closed = reading.opening.result.then(({ dataset }) => dataset.close()).catch(() => undefined);
    // An opening that nobody waits for is about to be cancelled, and that must not hold up the request that left it.
    if (reading.opening.settled) await closed;
  }
}

/** A file that changes under a reader looks damaged to it. */
async function blamingChanges<T>(reading: Promise<T>, watch: Watch, job: Job): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof Cancelled)) await watch.checkUnchanged(job);
    throw error;
  }
}

let swept: Promise<void> | undefined;

/** The files are looked at before they are read, so that a change during the opening is seen too. */
async function openWatched(source: SourceOptions, job: Job): Promise<Opened & { watch: Watch }> {
  const [before] = await Promise.all([Watch.of(pathsIn(sectionSchemas.source, source), job), (swept ??= sweep())]);
  const opened = await blamingChanges(openDataset(source, job), before, job);
  try {
    await before.checkUnchanged(job);
    return { ...opened, watch: await Watch.of(opened.dataset.files, job, before) };
  } catch (error) {
    await opened.dataset.close();
    throw error;
  }
}

/** Runs one recipe from start to end. */
export async function runOnce<T>(
  recipe: Recipe,
  work: (context: RecipeContext) => Promise<T>,
  job = new Job(),
): Promise<T> {
  const opened = new OpenDocument();
  try {
    return await opened.run(recipe, job, work);
  } finally {
    await opened.close();
  }
}
