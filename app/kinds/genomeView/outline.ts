import type { Contig, Region } from '../../formats/sam/region.ts';

/** Where a genome view can go. */
export interface GenomeOutline {
  contigs: Contig[];
  /** Of the contigs that have records. One that is the whole contig may say where to look `first`. */
  extents: (Region & { records: number; first?: number })[];
  /** Of a record. */
  meanLength: number;
}
