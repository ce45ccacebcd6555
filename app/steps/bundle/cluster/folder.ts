// The files of a workflow's folder, and when they may be replaced.
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../runtime/errors.ts';
import { checkOutput, isReplaceable, type Sort } from '../../../runtime/files/output.ts';
import type { ExportTarget } from '../destination/target.ts';

export const sorts = {
  'recipe.json': { noun: "a workflow's recipe", start: /^\{\s*"recipe": \{/ },
  'config.json': { noun: "a workflow's settings", start: /^(?=[^]*"tasks")(?=[^]*"aliquot")\s*\{/ },
  Snakefile: { noun: "a workflow's Snakefile", start: /^# Makes the Aliquot bundle of recipe\.json/ },
} satisfies Record<string, Sort>;

export const names = Object.keys(sorts) as (keyof typeof sorts)[];

/** A workflow is an export whose settings people edit: it takes `force` to replace one, and it replaces nothing else. */
export async function checkWorkflowFolder({ out, force }: ExportTarget, inputs: string[]): Promise<void> {
  let earlier = false;
  for (const name of names) {
    const path = await checkOutput({ out: join(out, name), force: true, inputs }, sorts[name]);
    if (!existsSync(path)) continue;
    if (!(await isReplaceable(path, sorts[name]))) {
      const problem = `${join(out, name)} exists already and no export wrote it, so it is not replaced.`;
      throw new InputError(problem, 'Choose another folder.');
    }
    earlier ||= (await stat(path)).size > 0;
  }
  if (earlier && !force) {
    throw new InputError(`A workflow exists already in ${out}.`, 'Replace it with --force, or choose another folder.');
  }
}
