import type { Region } from '../../../../app/formats/sam/region.ts';
import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import { useQuery } from '../../../document/useQuery.ts';
import type { ReadsInView } from '../../genomeView/GenomeView.tsx';
import { onContig, surroundingsOf } from '../../genomeView/surroundings.ts';
import { useLayering } from '../../genomeView/useLayering.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';

export function useOverview(regions: Region[]): Depth[] | undefined {
  const { bySplit, uses } = useLayering();
  return useQuery('reads.overview', { regions, bySplit }, uses).data;
}

/** What lies in and around the locus. While the view moves, the last answers stay, so there is always a picture. */
export function useTracks(navigation: Navigation): ReadsInView & { depth?: Depth } {
  const { bySplit, uses } = useLayering();
  const { region, showsReads } = surroundingsOf(navigation);
  const pileup = useQuery('reads.pileup', showsReads ? region : null);
  const depth = useQuery('reads.coverage', { region, bySplit }, uses);
  return {
    depth: onContig(region, depth.data),
    pileup: onContig(region, pileup.data),
    answer: pileup.error === undefined ? depth : pileup,
  };
}
