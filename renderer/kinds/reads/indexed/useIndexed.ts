import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Region } from '../../../../app/formats/sam/region.ts';
import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Browsed } from '../../../../app/kinds/reads/explore/indexed/files.ts';
import type { Indexed } from '../../../../app/kinds/reads/queries.ts';
import { useDocument } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { type Answer, useAction } from '../../../host/useAnswer.ts';
import { dividedBy } from '../../genomeView/tracks/depth.ts';

/** The source without its choice of a part, which changes nothing that the indexes show. */
export function useBrowsed(): Browsed {
  return useDocument(
    useShallow(({ history }) => {
      const { path, morePaths, reference, minMapq, excludeFlags } = history.present.source;
      return { path, morePaths, reference, minMapq, excludeFlags };
    }),
  );
}

export function useIndexed(): Answer<Indexed> {
  return useAction('reads.indexed', { source: useBrowsed() });
}

/** Once contigs or blocks are streamed, the depth is by their splits. */
export function useEstimates(regions: Region[] | null): Answer<Depth[]> {
  const source = useBrowsed();
  const streamed = useDocument(({ opened }) => opened?.description.members !== undefined);
  const depths = useAction('reads.estimatedDepths', regions && { source, regions });
  const { data, error } = useQuery('reads.shares', streamed && regions ? { regions } : null, ['split']);
  const shares = error === undefined ? data : undefined;
  return useMemo(
    () => ({ ...depths, data: depths.data?.map((depth, i) => dividedBy(depth, shares?.[i])) }),
    [depths, shares],
  );
}
