import type { ReactElement } from 'react';
import type { Genome } from '../../../app/kinds/reads/explore/genome.ts';
import { counted } from '../../../app/runtime/wording.ts';
import { ColumnTable } from '../../document/controls/ColumnTable.tsx';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useActions, useDescription } from '../../document/hooks.ts';
import { useAsk, useQuery } from '../../document/useQuery.ts';
import { attempt } from '../../host/notices.ts';
import type { Range } from '../../widgets/track/range.ts';
import { formatLocus, wholeBases } from './pileup/locus.ts';
import { Overviews } from './pileup/Overviews.tsx';
import { Pile } from './pileup/Pile.tsx';
import { Toolbar } from './pileup/Toolbar.tsx';
import { useNavigation } from './pileup/useNavigation.ts';
import { useTracks } from './pileup/useTracks.ts';

/** A pileup or, for reads that are not aligned, a table. */
export function Explorer(): ReactElement {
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
  const ask = useAsk();
  const { select, focus } = useActions();
  const note = `${counted(useDescription().length, 'read')} in all`;

  function selectReads({ start, end }: Range): void {
    const region = wholeBases({ contig: locus.contig, start, end });
    if (ask) attempt(ask('reads.within', region).then((mask) => select(mask, { label: formatLocus(region, genome) })));
  }

  return (
    <div className="fill">
      <Toolbar
        navigation={navigation}
        contigs={genome.extents.map(({ contig }) => contig)}
        onSelect={() => selectReads(locus)}
      />
      <Overviews navigation={navigation} overview={tracks.overview} />
      <Pile navigation={navigation} tracks={tracks} note={note} onSelect={selectReads} onFocus={focus} />
    </div>
  );
}
