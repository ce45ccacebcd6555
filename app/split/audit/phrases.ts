import { counted, formatCount, formatShare, listed } from '../../runtime/wording.ts';
import { hasFolds } from '../targets.ts';
import type { Audit, Duplicates, Leakage, Memoriser } from './findings.ts';

export const metricNames: Record<Memoriser['metric'], string> = { auroc: 'AUROC', accuracy: 'accuracy', rmse: 'RMSE' };

export function formatScore(score: number): string {
  return Math.abs(score) < 1 ? score.toFixed(3) : String(Number(score.toPrecision(4)));
}

export function scoredLabels({ labels }: Memoriser): string {
  return labels.length > 2 ? `the mean of ${labels.length} labels` : listed(labels);
}

/** The audit's verdict in one sentence. */
export function leakageSentence(
  { crossPairs, testWithTrainNeighbour }: Leakage,
  { names, sizes }: Pick<Audit, 'names' | 'sizes'>,
): string {
  if (crossPairs === 0) return 'No pair of neighbours lies in different splits.';
  const pairs = `${counted(crossPairs, 'pair')} of neighbours ${crossPairs === 1 ? 'lies' : 'lie'} in different splits`;
  const share = formatShare(testWithTrainNeighbour);
  if (hasFolds(names)) return `${pairs}, and ${share} of the records have a neighbour in another fold.`;
  return sizes.test > 0 ? `${pairs}, and ${share} of test has a neighbour in train.` : `${pairs}.`;
}

export function duplicatesSentence({ groups, records, acrossSplits, conflicting }: Duplicates): string {
  if (groups === 0) return 'No two records are identical.';
  const sets = `${formatCount(records)} records form ${counted(groups, 'set')} of exact duplicates`;
  return `${sets}: ${formatCount(acrossSplits)} in more than one split, ${formatCount(conflicting)} with conflicting labels.`;
}
