import { mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { flagOf } from '../../dataset/optionText.ts';
import { Cancelled, naming, UsageError } from '../../runtime/errors.ts';
import { Temporary } from '../../runtime/files/temporary.ts';
import type { Verdict } from '../audit/findings.ts';
import type { LabelSummary } from '../labels/codes.ts';
import { splitOf } from '../split/split.ts';
import { checkRoom, type Claimed, type Destination, type Format, publish } from './destination/destination.ts';
import { markExport } from './destination/mark.ts';
import { atDestination, type ExportTarget } from './destination/target.ts';
import { cardFindings, type Findings, leakageFindings } from './findings.ts';
import { type Manifest, storedFiles } from './manifest.ts';
import type { BundleContext } from './options.ts';
import { labelSummaries, planOf } from './plan.ts';
import { provenanceOf } from './provenance.ts';
import { withoutNames } from './shapes.ts';
import { holdsWork, openStaging, removeOtherStaging, removeStaging, stagedOutput } from './writing/staging.ts';
import type { Stretch } from './writing/stretches.ts';
import { completeBundle, exportKey, unfinished, writeStretches } from './writing/write.ts';

export interface Exported {
  out: string;
  format: Format;
  /** Records in each split, and in `dropped`. */
  sizes: Record<string, number>;
  /** One sentence on how they were divided. */
  description: string;
  leakage?: Manifest['leakage'];
  verdict?: Verdict;
  tensors?: Manifest['tensors'];
  /** The columns of `y`. */
  labels?: LabelSummary[];
  bytes: number;
  /** How many stretches of the source there are, and how many an earlier try had finished. */
  stretches?: { total: number; resumed: number };
  warnings: string[];
}

type Written = Pick<Exported, 'tensors' | 'labels' | 'bytes' | 'stretches' | 'warnings'> & { findings: Findings };

/** The options that would make this recipe's bundle smaller. */
function savings({ recipe, kind }: BundleContext): string[] {
  const unused = kind.savings.filter((key) => Reflect.get(recipe.encoding, key) === undefined);
  return [...unused.map(flagOf), 'a filter'];
}

export function checkRoomFor(context: BundleContext, { path }: Destination, stretches: Stretch[]): Promise<void> {
  const bytes = stretches.reduce((sum, stretch) => sum + stretch.bytes, 0);
  return checkRoom(path, bytes, savings(context));
}

async function writeBundle(context: BundleContext, destination: Claimed): Promise<Written> {
  const [provenance, findings] = await Promise.all([provenanceOf(context), cardFindings(context)]);
  const plan = await planOf(context);
  const staging = await openStaging(destination.path, exportKey(provenance));
  const left = await unfinished(plan.stretches, staging, context.job);
  try {
    await checkRoomFor(context, destination, left);
    await writeStretches(plan, left, staging, context.job);
  } catch (error) {
    // Finished work stays for the next try.
    if (!(await holdsWork(staging))) await removeStaging(staging);
    else if (error instanceof Cancelled)
      throw new Cancelled('Cancelled. The same export will resume where it stopped.');
    throw error;
  }
  const manifest = await completeBundle(context, { plan, provenance, findings }, staging);
  context.job.check();
  await publish(stagedOutput(staging), destination, context.job);
  await removeStaging(staging);
  return {
    findings,
    tensors: manifest.tensors.map(withoutNames),
    labels: labelSummaries(plan),
    bytes: storedFiles(manifest).reduce((sum, { bytes }) => sum + bytes, 0),
    stretches: { total: plan.stretches.length, resumed: plan.stretches.length - left.length },
    warnings: plan.warnings,
  };
}

async function sizeOnDisk(path: string): Promise<number> {
  const stats = await stat(path);
  if (!stats.isDirectory()) return stats.size;
  const sizes = await Promise.all((await readdir(path)).map((name) => sizeOnDisk(join(path, name))));
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** The formats that a kind writes itself. They are not resumed. */
async function writeThroughKind(context: BundleContext, destination: Claimed): Promise<Written> {
  const { kind, job } = context;
  const assignment = await splitOf(context);
  const findings = await leakageFindings(context);
  await removeOtherStaging(destination.path);
  const staging = new Temporary(dirname(destination.path));
  try {
    await mkdir(staging.path);
    const output = stagedOutput(staging.path);
    if (destination.format === 'h5ad') await kind.writeH5ad?.(context, assignment, output);
    else await mkdir(output).then(() => kind.writeNative(context, assignment, output));
    await markExport(output, job);
    job.check();
    const bytes = await sizeOnDisk(output);
    await publish(output, destination, job);
    return { findings, bytes, warnings: kind.nativeWarnings?.(context) ?? [] };
  } catch (error) {
    throw naming(destination.path, error);
  } finally {
    await staging.remove();
  }
}

export function checkFormat({ recipe, kind, dataset }: BundleContext): void {
  if (recipe.encoding.format !== 'h5ad' || kind.writeH5ad) return;
  throw new UsageError(
    `${dataset.name} holds ${kind.name}, which cannot be written as h5ad.`,
    'Choose the format bundle or native.',
  );
}

/** Writes the recipe's export. It appears under its name whole, or not at all. `team` is for `claim`. */
export async function exportRecipe(context: BundleContext, target: ExportTarget, team?: string): Promise<Exported> {
  checkFormat(context);
  const { out, format, findings, warnings, ...written } = await atDestination(
    context,
    { ...target, team },
    async (destination) => {
      const { path: out, format } = destination;
      return { out, format, ...(await (format === 'bundle' ? writeBundle : writeThroughKind)(context, destination)) };
    },
  );
  const { sizes, description, leakage, verdict } = findings;
  return {
    ...{ out, format, sizes, description, leakage, verdict, ...written },
    warnings: [...new Set([...findings.warnings, ...context.dataset.warnings, ...warnings])],
  };
}
