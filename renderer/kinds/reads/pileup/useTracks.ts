import type { Region } from '../../../../app/formats/sam/region.ts';
import type { Depth } from '../../../../app/kinds/reads/explore/depth.ts';
import { isDetailed, type Pileup } from '../../../../app/kinds/reads/explore/pileup.ts';
import { useSplitAnswer } from '../../../document/live.tsx';
import { type Dependency, useQuery } from '../../../document/useQuery.ts';
import type { Answer } from '../../../host/useAnswer.ts';
import { spanOf, tileOf } from '../../../widgets/track/range.ts';
import type { Navigation } from './useNavigation.ts';

/** The widest view that shows reads. With its margins it is still a region that has a pileup. */
export const WIDEST_WITH_READS = 100_000;

/** Depth is asked for by split only once there is a split, so that the first picture does not wait for one. */
function useLayering(): { bySplit: boolean; uses: Dependency[] } {
  const { data, error } = useSplitAnswer();
  const bySplit = data !== undefined && error === undefined;
  return { bySplit, uses: bySplit ? ['split'] : [] };
}

export function useOverview(regions: Region[]): Depth[] | undefined {
  const { bySplit, uses } = useLayering();
  return useQuery('reads.overview', { regions, bySplit }, uses).data;
}

export interface Tracks {
  depth?: Depth;
  pileup?: Pileup;
  showsReads: boolean;
  /** The first request that failed, or else any. */
  answer: Answer<unknown>;
}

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

/** What lies in and around the locus. While the view moves, the last answers stay, so there is always a picture. */
export function useTracks(navigation: Navigation): Tracks {
  const { bySplit, uses } = useLayering();
  const { region, showsReads } = surroundingsOf(navigation);
  const pileup = useQuery('reads.pileup', showsReads ? region : null);
  const depth = useQuery('reads.coverage', { region, bySplit }, uses);
  return {
    depth: onContig(region, depth.data),
    pileup: onContig(region, pileup.data),
    showsReads,
    answer: pileup.error === undefined ? depth : pileup,
  };
}
