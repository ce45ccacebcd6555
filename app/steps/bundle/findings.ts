import { randomSplitWarnings } from '../audit/atRandom.ts';
import { auditOf } from '../audit/audit.ts';
import type { Audit } from '../audit/findings.ts';
import { judgementIf } from '../audit/verdict.ts';
import { splitOf, type SplitSummary, summaryOf } from '../split/split.ts';
import type { BundleContext } from './options.ts';

/** What an export says about its split. The audit's part is there only if leakage was measured. */
export type Findings = SplitSummary & Partial<Audit>;

/** The split and, if its method found the neighbours or the recipe asks, the verdict on it. */
export async function leakageFindings(context: BundleContext): Promise<Findings> {
  const split = await splitOf(context);
  const judgement = await judgementIf(context, context.recipe.encoding.audit ?? false);
  const unwise = await randomSplitWarnings(context, split, judgement?.leakage);
  return {
    ...summaryOf(split),
    ...judgement,
    warnings: [...new Set([...split.warnings, ...(judgement?.warnings ?? []), ...unwise])],
  };
}

/** The same with the rest of the audit, which only a card shows. */
export async function cardFindings(context: BundleContext): Promise<Findings> {
  const findings = await leakageFindings(context);
  if (!findings.leakage) return findings;
  const audit = await auditOf(context);
  return { ...audit, warnings: [...new Set([...findings.warnings, ...audit.warnings])] };
}
