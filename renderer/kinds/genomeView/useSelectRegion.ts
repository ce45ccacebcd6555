import { useActions } from '../../document/hooks.ts';
import { useAsk } from '../../document/useQuery.ts';
import { attempt } from '../../host/notices.ts';
import type { Range } from '../../widgets/track/range.ts';
import { formatLocus, wholeBases } from './locus.ts';
import type { Navigation } from './useNavigation.ts';

export type SelectRegion = (navigation: Navigation, range: Range) => void;

/** Selects the records that overlap a range of the contig in view. */
export function useSelectRegion(query: 'reads.within' | 'loci.within'): SelectRegion {
  const ask = useAsk();
  const { select } = useActions();
  return ({ genome, locus }, { start, end }) => {
    const region = wholeBases({ contig: locus.contig, start, end });
    if (ask) attempt(ask(query, region).then((mask) => select(mask, { label: formatLocus(region, genome) })));
  };
}
