import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from '../../dataset/kind.ts';
import { writeAtomically } from '../../runtime/atomic.ts';
import { InputError } from '../../runtime/errors.ts';
import { packagePath } from '../../runtime/resources.ts';
import type { ExportTarget } from '../export.ts';
import { provenanceOf } from '../inputs.ts';
import { checkRunsInSteps } from './steps.ts';

export interface Workflow {
  out: string;
  tasks: number;
}

/** Writes a folder from which Snakemake makes the recipe's bundle. It runs nothing. */
export async function writeWorkflow(
  context: Context,
  { out, force, tasks }: ExportTarget & { tasks: number },
): Promise<Workflow> {
  checkRunsInSteps(context);
  const { source, inputs } = await provenanceOf(context);
  const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
  const files = {
    'recipe.json': json({ recipe: context.recipe, source, inputs }),
    'config.json': json({ tasks, threads: 4, mem_mb: 8000, runtime: 120, out: 'bundle', aliquot: 'aliquot' }),
    Snakefile: await readFile(packagePath('resources/cluster/Snakefile'), 'utf8'),
  };
  const taken = Object.keys(files).find((name) => existsSync(join(out, name)));
  if (taken) {
    const earlier = await readFile(join(out, 'Snakefile'), 'utf8').catch(() => '');
    const ours = earlier.split('\n')[0] === files.Snakefile.split('\n')[0];
    const remedy = ours ? 'Replace the workflow with --force, or choose another folder.' : 'Choose another folder.';
    if (!ours || !force) throw new InputError(`${join(out, taken)} exists already.`, remedy);
  }
  for (const [name, text] of Object.entries(files)) await writeAtomically(join(out, name), text);
  return { out, tasks };
}
