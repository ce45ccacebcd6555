// From the name that a user gives to a destination that is checked, and kept from other exports.
import type { Context } from '../../../dataset/kind.ts';
import { inputsOf } from '../../../recipe/inputs.ts';
import type { Recipe } from '../../../recipe/schema.ts';
import { checkPlace, followed } from '../../../runtime/files/output.ts';
import { Watch } from '../../../runtime/files/watch.ts';
import { Job } from '../../../runtime/job.ts';
import { removeOtherStaging } from '../writing/staging.ts';
import { claim } from './claim.ts';
import { checkDestination, type Claimed, type Destination, restoreEarlier } from './destination.ts';

export interface ExportTarget {
  out: string;
  /** Replace an earlier export. */
  force?: boolean;
}

async function destinationOf(
  { encoding }: Recipe,
  { out, force = false }: ExportTarget,
  inputs: string[],
): Promise<Destination> {
  return { path: await followed(out), format: encoding.format ?? 'bundle', force, inputs };
}

/** Refuses what the export would refuse, without opening the source. `also` is read besides the recipe's files. */
export async function checkTarget(recipe: Recipe, target: ExportTarget, also: string[] = []): Promise<void> {
  await checkDestination(await destinationOf(recipe, target, [...inputsOf({ recipe }), ...also]));
}

/** Does `work` while no export but those of `team` may write to the target. */
export async function atDestination<T>(
  context: Context,
  { team, ...target }: ExportTarget & { team?: string },
  work: (destination: Claimed) => Promise<T>,
): Promise<T> {
  const { recipe, job } = context;
  const destination = await destinationOf(recipe, target, inputsOf(context));
  await checkPlace(destination.path);
  const claimed = { ...destination, watch: await Watch.of(destination.inputs, job) };
  const held = await claim(destination.path, team);
  try {
    await restoreEarlier(destination.path);
    await checkDestination(destination, job);
    return await work(claimed);
  } catch (error) {
    // Shards of a file that changed under them must not be resumed when it has its old content again.
    if (await claimed.watch.changed(new Job()).catch(() => undefined)) await removeOtherStaging(destination.path);
    throw error;
  } finally {
    await held.remove();
  }
}
