import { Button } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { Genome } from '../../app/reads/queries.ts';
import { counted } from '../../app/runtime/wording.ts';
import { Await, Empty, Failure } from '../controls/Message.tsx';
import { useActions, useDescription } from '../document/hooks.ts';
import { useSplit } from '../document/live.tsx';
import { useAsk, useQuery } from '../document/useQuery.ts';
import { attempt } from '../host/notices.ts';
import { usePalette } from '../split/colours.ts';
import { ColumnTable } from '../table/ColumnTable.tsx';
import { centred, type Range, spanOf } from '../track/range.ts';
import { readColours } from './colours.ts';
import { Coverage } from './Coverage.tsx';
import { useDisplay } from './display.ts';
import { formatLocus, wholeBases } from './locus.ts';
import { Overviews } from './Overviews.tsx';
import { Readout } from './Readout.tsx';
import classes from './reads.module.css';
import { Reads } from './Reads.tsx';
import { describePosition, describeReads } from './summary.ts';
import { Toolbar } from './Toolbar.tsx';
import { useNavigation } from './useNavigation.ts';
import { useTracks, WIDEST_WITH_READS } from './useTracks.ts';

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
  const { locus, length, move } = navigation;
  const tracks = useTracks(navigation);
  const { pileup, depth, answer } = tracks;
  const [{ colouring }] = useDisplay();
  const [palette, split, ask] = [usePalette(), useSplit(), useAsk()];
  const { legend, colourOf } = useMemo(() => readColours(colouring, palette, split), [colouring, palette, split]);
  const { select } = useActions();
  const description = useDescription();

  function selectReads({ start, end }: Range): void {
    const region = wholeBases({ contig: locus.contig, start, end });
    if (ask) attempt(ask('reads.within', region).then((mask) => select(mask, { label: formatLocus(region, genome) })));
  }

  const zoomToReads = (): void => move((old) => centred((old.start + old.end) / 2, WIDEST_WITH_READS / 10, length));

  return (
    <div className="fill">
      <Toolbar navigation={navigation} onSelect={() => selectReads(locus)} />
      <Overviews navigation={navigation} overview={tracks.overview} />
      <Readout
        describe={(share) => depth && describePosition(Math.floor(locus.start + share * spanOf(locus)), depth, pileup)}
        otherwise={[pileup && describeReads(pileup, locus), `${counted(description.length, 'read')} in all`]
          .filter(Boolean)
          .join(' · ')}
        legend={legend}
      >
        <div className={classes.coverage}>
          <Coverage navigation={navigation} tracks={tracks} onSelect={selectReads} />
        </div>
        {answer.error !== undefined ? (
          <Empty>
            <Failure message={answer.error} retry={answer.retry} />
          </Empty>
        ) : tracks.showsReads ? (
          <Reads navigation={navigation} pileup={pileup} colourOf={colourOf} />
        ) : (
          <Empty>
            <Button variant="default" onClick={zoomToReads}>
              Zoom in to see reads
            </Button>
          </Empty>
        )}
      </Readout>
    </div>
  );
}
