import type { GenomeOutline } from '../../genomeView/outline.ts';
import type { ReadDataset } from '../dataset.ts';
import { coveringContigs } from '../similarity.ts';

export function genomeOf(reads: Pick<ReadDataset, 'contigs' | 'catalogue'>): GenomeOutline {
  const { extents, counts, length } = reads.catalogue;
  return {
    contigs: coveringContigs(reads),
    extents: extents.map(({ reads: records, ...region }) => ({ ...region, records })),
    meanLength: counts.bases / Math.max(1, length),
  };
}
