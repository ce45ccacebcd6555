import * as z from 'zod';
import { noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { writeOutput } from '../../runtime/files/output.ts';
import type { SplitContext } from '../split/options.ts';
import { checkedOutput, outputSchema } from '../split/output.ts';
import { auditOf } from './audit.ts';
import type { Judgement } from './findings.ts';
import { neighbourhoodOf } from './neighbourhood.ts';
import { priceCurve } from './price.ts';
import { AUDIT_REPORT, auditPage } from './report/report.ts';
import { judgementIf } from './verdict.ts';

export const auditQueries = {
  'split.leakage': defineQuery(
    z.strictObject({ wanted: z.boolean() }),
    async (context: SplitContext, { wanted }): Promise<Partial<Judgement>> => ({
      ...(await judgementIf(context, wanted)),
    }),
  ),

  'split.audit': defineQuery(noInput, auditOf),

  'split.price': defineQuery(noInput, priceCurve),

  'split.neighbours': defineQuery(
    z.strictObject({ record: z.int().min(0), count: z.int().min(1).max(100).default(10) }),
    (context: SplitContext, { record, count }) => neighbourhoodOf(context, record, count),
  ),

  'split.writeReport': defineQuery(outputSchema, async (context: SplitContext, given) => {
    const output = await checkedOutput(context, given, AUDIT_REPORT);
    const audit = await auditOf(context);
    await writeOutput(output, AUDIT_REPORT, auditPage(audit, context.dataset.name));
    return audit;
  }),
};
