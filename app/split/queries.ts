import * as z from 'zod';
import { filePath } from '../dataset/options.ts';
import { noInput } from '../dataset/queries.ts';
import { defineQuery } from '../dataset/request.ts';
import { writeAtomically } from '../runtime/atomic.ts';
import { auditOf } from './audit/audit.ts';
import type { Judgement } from './audit/findings.ts';
import { neighbourhoodOf } from './audit/neighbourhood.ts';
import { priceCurve } from './audit/price.ts';
import { judgementIf } from './audit/verdict.ts';
import { auditPage } from './report/report.ts';
import { splitOf, type SplitSummary, summaryOf } from './split.ts';
import { protectInputs, writeSplitTable } from './table/write.ts';

export interface SplitPreview extends SplitSummary {
  /** For each record an index into `names`, or DROPPED. */
  split: Uint8Array;
}

const destination = z.strictObject({ out: filePath() });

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

  'split.writeTable': defineQuery(destination, async (context, { out }): Promise<SplitSummary> => {
    await protectInputs(context, out);
    const split = await splitOf(context);
    await writeSplitTable(context, split, out);
    return summaryOf(split);
  }),

  'split.writeReport': defineQuery(destination, async (context, { out }) => {
    await protectInputs(context, out);
    const audit = await auditOf(context);
    await writeAtomically(out, auditPage(audit, context.dataset.name));
    return audit;
  }),
};
