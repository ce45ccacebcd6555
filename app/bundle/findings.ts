import type { Context } from '../dataset/kind.ts';
import type { Audit } from '../split/audit/findings.ts';
import { splitOf, type SplitSummary, summaryOf } from '../split/split.ts';

/** What an export says about its split. The audit's part is there only if leakage was measured. */
export type Findings = SplitSummary & Partial<Audit>;

export async function findingsOf(context: Context): Promise<Findings> {
  return summaryOf(await splitOf(context));
}
