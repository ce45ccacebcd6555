import type { Context } from '../dataset/kind.ts';
import { auditOf, leakageOf } from '../split/audit/audit.ts';
import type { Audit } from '../split/audit/findings.ts';
import { splitOf, type SplitSummary, summaryOf } from '../split/split.ts';

/** What an export says about its split. The audit's part is there only if leakage was measured. */
export type Findings = SplitSummary & Partial<Audit>;

/** The split and, if its method found the neighbours or the recipe asks, its leakage. */
export async function leakageFindings(context: Context): Promise<Findings> {
  const summary = summaryOf(await splitOf(context));
  return { ...summary, leakage: await leakageOf(context, context.recipe.encoding.audit ?? false) };
}

/** The same with the rest of the audit, which only a card shows. */
export async function cardFindings(context: Context): Promise<Findings> {
  const findings = await leakageFindings(context);
  return findings.leakage ? auditOf(context) : findings;
}
