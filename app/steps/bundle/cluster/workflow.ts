import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inputsOf } from '../../../dataset/paths.ts';
import { writeOutput } from '../../../runtime/files/output.ts';
import { packagePath } from '../../../runtime/resources.ts';
import type { ExportTarget } from '../destination/target.ts';
import type { BundleContext } from '../options.ts';
import { provenanceOf } from '../provenance.ts';
import { settledRecipe } from '../settle.ts';
import { checkWorkflowFolder, names, sorts } from './folder.ts';
import { checkRunsInSteps } from './steps.ts';

export interface Workflow {
  out: string;
  tasks: number;
}

/** Writes a folder from which Snakemake makes the recipe's bundle. It runs nothing. */
export async function writeWorkflow(
  context: BundleContext,
  { out, force, tasks }: ExportTarget & { tasks: number },
): Promise<Workflow> {
  checkRunsInSteps(context);
  const inputs = inputsOf(context);
  await checkWorkflowFolder({ out, force }, inputs);
  const provenance = await provenanceOf(context);
  const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
  const files = {
    'recipe.json': json({ ...provenance, recipe: await settledRecipe(context) }),
    'config.json': json({ tasks, threads: 4, mem_mb: 8000, runtime: 120, out: 'bundle', aliquot: 'aliquot' }),
    Snakefile: await readFile(packagePath('resources/cluster/Snakefile'), 'utf8'),
  };
  for (const name of names) await writeOutput({ out: join(out, name), inputs }, sorts[name], files[name]);
  return { out, tasks };
}
