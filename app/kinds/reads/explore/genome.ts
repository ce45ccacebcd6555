import type { Contig } from '../../../formats/sam/region.ts';
import type { ReadDataset } from '../dataset.ts';
import { coveringContigs } from '../similarity.ts';
import type { Extent } from '../source/totals.ts';

/** Where a pileup can go. */
export interface Genome {
  contigs: Contig[];
  /** Of the contigs that have mapped reads. An index gives each the whole contig, and perhaps its `first` read's start. */
  extents: (Extent & { first?: number })[];
  meanLength: number;
}

export function genomeOf(reads: Pick<ReadDataset, 'contigs' | 'catalogue'>): Genome {
  const { extents, counts, length } = reads.catalogue;
  return { contigs: coveringContigs(reads), extents, meanLength: counts.bases / Math.max(1, length) };
}
