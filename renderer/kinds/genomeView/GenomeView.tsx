import { Button } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { Assignment } from '../../../app/dataset/assignment.ts';
import type { Pileup } from '../../../app/kinds/genomeView/pileup.ts';
import { Empty, Failure } from '../../document/controls/Message.tsx';
import type { Answer } from '../../host/useAnswer.ts';
import { usePalette } from '../../widgets/colours.ts';
import { centred, type Range, spanOf } from '../../widgets/track/range.ts';
import { readColours } from './colours.ts';
import { useDisplay } from './display.ts';
import { type Overview, Overviews } from './Overviews.tsx';
import { Readout } from './Readout.tsx';
import { ReadControls } from './reads/ReadControls.tsx';
import { type Marking, Reads, type ReadsProps } from './reads/Reads.tsx';
import { describeReads } from './reads/summary.ts';
import { surroundingsOf, WIDEST_WITH_READS } from './surroundings.ts';
import { Toolbar } from './Toolbar.tsx';
import type { Backdrop, Pointer, Track } from './tracks/track.ts';
import { Tracks } from './tracks/Tracks.tsx';
import type { Navigation } from './useNavigation.ts';

export interface ReadsInView extends Marking {
  pileup?: Pileup;
  /** The first request that failed, or else any. */
  answer: Answer<unknown>;
  /** Of the pileup's records. */
  split?: Assignment;
}

interface GenomeViewProps {
  navigation: Navigation;
  /** What the records are called. */
  plural: string;
  overview: Overview;
  tracks: Track[];
  /** They fill the room under the tracks. */
  reads?: ReadsInView;
  /** What lies under the pointer, where no track says. */
  describe(pointer: Pointer): string | undefined;
  /** Follows the number of reads in view. */
  note?: string;
  /** Drawn behind every track, and behind the reads. */
  backdrop?: Backdrop;
  onSelect?(range: Range): void;
}

/** A stretch of a genome: the ways to move, some tracks, the reads, and a line that describes them. */
export function GenomeView(props: GenomeViewProps): ReactElement {
  const { navigation, plural, overview, tracks, reads, describe, note, backdrop, onSelect } = props;
  const { locus } = navigation;
  const [{ colouring }] = useDisplay();
  const palette = usePalette();
  const split = reads?.split;
  const { legend, colourOf } = useMemo(() => readColours(colouring, palette, split), [colouring, palette, split]);
  return (
    <div className="fill">
      <Toolbar navigation={navigation} plural={plural} onSelect={onSelect && (() => onSelect(locus))}>
        {reads && <ReadControls areRecords={reads.onFocus !== undefined} />}
      </Toolbar>
      <Overviews navigation={navigation} plural={plural} {...overview} />
      <Readout
        range={locus}
        describe={(pointer, track) => (tracks[track ?? -1]?.describe ?? describe)(pointer)}
        otherwise={[reads?.pileup && describeReads(reads.pileup, locus), note].filter(Boolean).join(' · ')}
        legend={reads ? legend : []}
      >
        <Tracks {...{ navigation, tracks, backdrop, onSelect }} />
        {reads && <ReadsOrWhyNot {...reads} {...{ navigation, colourOf, backdrop }} />}
      </Readout>
    </div>
  );
}

function ReadsOrWhyNot({ answer, ...reads }: ReadsInView & ReadsProps): ReactElement {
  const { length, move } = reads.navigation;
  if (answer.error !== undefined) {
    return (
      <Empty>
        <Failure message={answer.error} retry={answer.retry} />
      </Empty>
    );
  }
  if (surroundingsOf(reads.navigation).showsReads) return <Reads {...reads} />;
  const zoomToReads = (): void =>
    move((old) => centred((old.start + old.end) / 2, Math.min(WIDEST_WITH_READS, spanOf(old)) / 10, length));
  return (
    <Empty>
      <Button variant="default" onClick={zoomToReads}>
        Zoom in to see reads
      </Button>
    </Empty>
  );
}
