import { type ReactElement, useMemo } from 'react';
import type { Genome } from '../../../app/kinds/reads/explore/genome.ts';
import { counted } from '../../../app/runtime/wording.ts';
import { ColumnTable } from '../../document/controls/ColumnTable.tsx';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useActions, useDescription, useFocused, useSelection } from '../../document/hooks.ts';
import { usePassing, useSplit } from '../../document/live.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { PartBar } from './indexed/PartBar.tsx';
import { genomeMapOf, regionsOf } from './pileup/locus.ts';
import { Overviews } from './pileup/Overviews.tsx';
import { Pile } from './pileup/Pile.tsx';
import { Toolbar } from './pileup/Toolbar.tsx';
import { useFollowing, useNavigation } from './pileup/useNavigation.ts';
import { useSelectRegion } from './pileup/useSelectRegion.ts';
import { onContig, useOverview, useTracks, wholeContig } from './pileup/useTracks.ts';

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

function PileupView({ genome }: { genome: Genome }): ReactElement {
  const navigation = useNavigation(genome);
  const { locus } = navigation;
  const tracks = useTracks(navigation);
  const map = useMemo(() => genomeMapOf(genome), [genome]);
  const [depths, overview] = [useOverview(regionsOf(map)), useOverview([wholeContig(navigation)])?.[0]];
  const [split, passing, selected, focused] = [useSplit(), usePassing(), useSelection()?.mask, useFocused()];
  useFollowing(navigation, focused);
  const selectRegion = useSelectRegion();
  const { focus } = useActions();
  const note = `${counted(useDescription().length, 'read')} in all`;

  return (
    <div className="fill">
      <Toolbar navigation={navigation} onSelect={() => selectRegion(navigation, locus)} />
      <Overviews navigation={navigation} map={map} depths={depths} overview={onContig(locus, overview)} />
      <Pile
        {...{ navigation, tracks, note, split, focused }}
        isFaded={(record) => passing?.[record] === 0 || selected?.[record] === 0}
        onSelect={(range) => selectRegion(navigation, range)}
        onFocus={focus}
      />
    </div>
  );
}
