import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import { counted, formatCount, formatShare } from '../../../../app/runtime/wording.ts';
import type { Range } from '../../../widgets/track/range.ts';
import { depthsAt, formatDepth } from '../tracks/depth.ts';
import { readsIn } from './layout.ts';

/** How many reads are drawn, saying so if they are not all. */
export function describeReads(pileup: Pileup, range: Range): string {
  const { reads, thinned, total } = pileup;
  const count = counted(readsIn(reads, range).length, 'read');
  const isThinned = thinned.some((start, i) => i % 2 === 0 && start < range.end && thinned[i + 1] > range.start);
  if (!isThinned) return `${count} in view`;
  return `${count} drawn, a sample (${formatShare(reads.record.length / total)} of those nearby); coverage counts all`;
}

/** The depth at a position, by split, and the bases there if the reads disagree with the reference. */
export function describePosition(position: number, depth: Depth, pileup: Pileup | undefined): string {
  const depths = depthsAt(depth, position);
  const total = formatDepth(depths.reduce((sum, value) => sum + value, 0));
  const bySplit = depth.names.flatMap((name, i) => (depths[i] > 0 ? `${name} ${formatDepth(depths[i])}` : []));
  const counts = pileup?.variants.find((variant) => variant.position === position)?.counts ?? [];
  const bases = counts.flatMap((count, base) => (count > 0 ? `${'ACGT'[base]} ${formatCount(count)}` : []));
  const measure = depth.estimated ? 'estimated depth' : depth.binSize > 1 ? 'mean depth' : 'depth';
  const parts = [`${measure} ${total}`, bySplit.join(', '), bases.join(', ')];
  return `${formatCount(position + 1)}: ${parts.filter(Boolean).join(' · ')}`;
}
