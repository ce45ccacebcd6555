import { type ReactElement, useMemo } from 'react';
import type { GenomeOutline } from '../../../app/kinds/genomeView/outline.ts';
import { counted } from '../../../app/runtime/wording.ts';
import { ColumnTable } from '../../document/controls/ColumnTable.tsx';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useActions, useDescription, useFocused, useSelection } from '../../document/hooks.ts';
import { usePassing, useSplit } from '../../document/live.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { genomeMapOf, regionsOf } from '../genomeView/locus.ts';
import { onContig, wholeContig } from '../genomeView/surroundings.ts';
import { useNavigation } from '../genomeView/useNavigation.ts';
import { useSelectRegion } from '../genomeView/useSelectRegion.ts';
import { PartBar } from './indexed/PartBar.tsx';
import { Pile } from './pileup/Pile.tsx';
import { useFollowing } from './pileup/useFollowing.ts';
import { useOverview, useTracks } from './pileup/useTracks.ts';

export function Explorer(): ReactElement {
  return (
    <>
      <PartBar />
      <EveryRead />
    </>
  );
}

/** A pileup or, for reads that are not aligned, a table. */
function EveryRead(): ReactElement {
  const { length, warnings } = useDescription();
  const answer = useQuery('reads.genome', {});
  if (length === 0) return <Empty>{warnings.at(-1)}</Empty>;
  return (
    <Await answer={answer}>
      {(genome) => (genome.extents.length > 0 ? <PileupView genome={genome} /> : <ColumnTable />)}
    </Await>
  );
}

function PileupView({ genome }: { genome: GenomeOutline }): ReactElement {
  const navigation = useNavigation(genome);
  const { locus } = navigation;
  const { depth, ...reads } = useTracks(navigation);
  const map = useMemo(() => genomeMapOf(genome), [genome]);
  const [depths, overview] = [useOverview(regionsOf(map)), useOverview([wholeContig(navigation)])?.[0]];
  const [split, passing, selected, focused] = [useSplit(), usePassing(), useSelection()?.mask, useFocused()];
  useFollowing(navigation, focused);
  const selectRegion = useSelectRegion('reads.within');
  const { focus } = useActions();
  const note = `${counted(useDescription().length, 'read')} in all`;
  const isFaded = (record: number): boolean => passing?.[record] === 0 || selected?.[record] === 0;

  return (
    <Pile
      {...{ navigation, depth, note }}
      overview={{ map, depths, overview: onContig(locus, overview) }}
      reads={{ ...reads, split, focused, isFaded, onFocus: focus }}
      onSelect={(range) => selectRegion(navigation, range)}
    />
  );
}
