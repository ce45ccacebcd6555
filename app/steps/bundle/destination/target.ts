// From the name that a user gives to a destination that is checked, and kept from other exports.
import { inputsOf } from '../../../dataset/paths.ts';
import { checkPlace, followed } from '../../../runtime/files/output.ts';
import { Watch } from '../../../runtime/files/watch.ts';
import { Job } from '../../../runtime/job.ts';
import type { BundleContext, BundleRecipe } from '../options.ts';
import { removeOtherStaging } from '../writing/staging.ts';
import { claim } from './claim.ts';
import { checkDestination, type Claimed, type Destination, restoreEarlier } from './destination.ts';

export interface ExportTarget {
  out: string;
  /** Replace an earlier export. */
  force?: boolean;
}

async function destinationOf(
  { encoding }: Pick<BundleRecipe, 'encoding'>,
  { out, force = false }: ExportTarget,
  inputs: string[],
): Promise<Destination> {
  return { path: await followed(out), format: encoding.format ?? 'bundle', force, inputs };
}

/** Refuses what the export would refuse, without opening the source. `inputs` are the files that it reads. */
export async function checkTarget(recipe: BundleRecipe, target: ExportTarget, inputs: string[]): Promise<void> {
  await checkDestination(await destinationOf(recipe, target, inputs));
}

/** Does `work` while no export but those of `team` may write to the target. */
export async function atDestination<T>(
  context: BundleContext,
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
