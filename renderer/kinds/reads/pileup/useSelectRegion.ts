import { useActions } from '../../../document/hooks.ts';
import { useAsk } from '../../../document/useQuery.ts';
import { attempt } from '../../../host/notices.ts';
import type { Range } from '../../../widgets/track/range.ts';
import { formatLocus, wholeBases } from '../../genomeView/locus.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';

export type SelectRegion = (navigation: Navigation, range: Range) => void;

/** Selects the records that overlap a range of the contig in view. */
export function useSelectRegion(): SelectRegion {
  const ask = useAsk();
  const { select } = useActions();
  return ({ genome, locus }, { start, end }) => {
    const region = wholeBases({ contig: locus.contig, start, end });
    if (ask) attempt(ask('reads.within', region).then((mask) => select(mask, { label: formatLocus(region, genome) })));
  };
}
