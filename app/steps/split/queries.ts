import * as z from 'zod';
import type { Context } from '../../dataset/kind.ts';
import { filePath } from '../../dataset/options.ts';
import { noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { inputsOf } from '../../recipe/inputs.ts';
import { checkOutput, type Output, type Sort, writeOutput } from '../../runtime/files/output.ts';
import { auditOf } from '../audit/audit.ts';
import type { Judgement } from '../audit/findings.ts';
import { neighbourhoodOf } from '../audit/neighbourhood.ts';
import { priceCurve } from '../audit/price.ts';
import { auditPage } from '../audit/report/report.ts';
import { judgementIf } from '../audit/verdict.ts';
import { AUDIT_REPORT, SPLIT_TABLE } from './sorts.ts';
import { splitOf, type SplitSummary, summaryOf } from './split.ts';
import { writeSplitTable } from './table/write.ts';

export interface SplitPreview extends SplitSummary {
  /** For each record an index into `names`, or DROPPED. */
  split: Uint8Array;
}

/** `inputs` are files that the host reads besides the recipe's, such as the open project. */
const destination = z.strictObject({
  out: filePath(),
  force: z.boolean().optional(),
  inputs: z.array(filePath()).default([]),
});

async function checked(context: Context, given: Output, sort: Sort): Promise<Output> {
  const output = { ...given, inputs: [...inputsOf(context), ...given.inputs] };
  await checkOutput(output, sort);
  return output;
}

export const splitQueries = {
  'split.preview': defineQuery(noInput, async (context): Promise<SplitPreview> => {
    const split = await splitOf(context);
    return { ...summaryOf(split), split: split.split };
  }),

  'split.leakage': defineQuery(
    z.strictObject({ wanted: z.boolean() }),
    async (context, { wanted }): Promise<Partial<Judgement>> => ({
      ...(await judgementIf(context, wanted)),
    }),
  ),

  'split.audit': defineQuery(noInput, auditOf),

  'split.price': defineQuery(noInput, priceCurve),

  'split.neighbours': defineQuery(
    z.strictObject({ record: z.int().min(0), count: z.int().min(1).max(100).default(10) }),
    (context, { record, count }) => neighbourhoodOf(context, record, count),
  ),

  'split.writeTable': defineQuery(destination, async (context, given): Promise<SplitSummary> => {
    const output = await checked(context, given, SPLIT_TABLE);
    const split = await splitOf(context);
    await writeSplitTable(context, split, output.out, output);
    return summaryOf(split);
  }),

  'split.writeReport': defineQuery(destination, async (context, given) => {
    const output = await checked(context, given, AUDIT_REPORT);
    const audit = await auditOf(context);
    await writeOutput(output, AUDIT_REPORT, auditPage(audit, context.dataset.name));
    return audit;
  }),
};
