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
  /** Of the whole contig. */
  overview?: Depth;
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

/** What lies in and around the locus. While the view moves, the last answers stay, so there is always a picture. */
export function useTracks(navigation: Navigation): Tracks {
  const { bySplit, uses } = useLayering();
  const { region, showsReads } = surroundingsOf(navigation);
  const { contig } = region;
  const pileup = useQuery('reads.pileup', showsReads ? region : null);
  const depth = useQuery('reads.coverage', { region, bySplit }, uses);
  const overview = useOverview([{ contig, start: 0, end: Math.max(1, navigation.length) }])?.[0];
  const here = <T extends { contig: number }>(data?: T): T | undefined => (data?.contig === contig ? data : undefined);
  return {
    overview: here(overview),
    depth: here(depth.data),
    pileup: here(pileup.data),
    showsReads,
    answer: pileup.error === undefined ? depth : pileup,
  };
}
