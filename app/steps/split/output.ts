// Where a request writes one file about a split.
import * as z from 'zod';
import type { Context } from '../../dataset/kind.ts';
import { filePath } from '../../dataset/options.ts';
import { inputsOf } from '../../dataset/paths.ts';
import { checkOutput, type Output, type Sort } from '../../runtime/files/output.ts';

/** `inputs` are files that the host reads besides the recipe's, such as the open project. */
export const outputSchema = z.strictObject({
  out: filePath(),
  force: z.boolean().optional(),
  inputs: z.array(filePath()).default([]),
});

export async function checkedOutput(context: Context, given: Output, sort: Sort): Promise<Output> {
  const output = { ...given, inputs: [...inputsOf(context), ...given.inputs] };
  await checkOutput(output, sort);
  return output;
}
