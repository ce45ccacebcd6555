import type { Region } from '../../../app/formats/sam/region.ts';
import { isDetailed } from '../../../app/kinds/genomeView/pileup.ts';
import { spanOf, tileOf } from '../../widgets/track/range.ts';
import type { Navigation } from './useNavigation.ts';

/** The widest view that shows reads. With its margins it is still a region that has a pileup. */
export const WIDEST_WITH_READS = 100_000;

/** The region to fetch for a locus, and whether its reads are drawn. */
export function surroundingsOf({ locus, length }: Navigation): { region: Region; showsReads: boolean } {
  const region = { contig: locus.contig, ...tileOf(locus, Math.max(1, length)) };
  return { region, showsReads: spanOf(locus) <= WIDEST_WITH_READS && isDetailed(region) };
}

export function wholeContig({ locus, length }: Navigation): Region {
  return { contig: locus.contig, start: 0, end: Math.max(1, length) };
}

/** An earlier answer serves until the next one comes, unless it is of another contig. */
export function onContig<T extends { contig: number }>({ contig }: Region, data?: T): T | undefined {
  return data?.contig === contig ? data : undefined;
}
