import { useEffect, useEffectEvent } from 'react';
import type { ReadDetails } from '../../../../app/kinds/reads/explore/details.ts';
import { useQuery } from '../../../document/useQuery.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';
/** Follows the focus to a read that was chosen in another view. */
export function useFollowing({ genome, locus, centre }: Navigation, record: number | undefined): void {
  const focused = useQuery('reads.details', record === undefined ? null : { record }).data;
  const follow = useEffectEvent(
    ({ reference_name, reference_start: start, reference_end: end, length: bases }: ReadDetails) => {
      const contig = genome.contigs.findIndex(({ name }) => name === reference_name);
      if (start === null || end === null) return;
      // Its clipped bases may be all that is in view.
      if (contig !== locus.contig || end + bases <= locus.start || start - bases >= locus.end)
        centre(contig, (start + end) / 2);
    },
  );
  useEffect(() => focused && follow(focused), [focused]);
}
