import { useSplitAnswer } from '../../document/live.tsx';
import type { Dependency } from '../../document/useQuery.ts';

/** Depth is asked for by split only once there is a split, so that the first picture does not wait for one. */
export function useLayering(): { bySplit: boolean; uses: Dependency[] } {
  const { data, error } = useSplitAnswer();
  const bySplit = data !== undefined && error === undefined;
  return { bySplit, uses: bySplit ? ['split'] : [] };
}
