import { Button } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { Assignment } from '../../../../app/dataset/assignment.ts';
import { Empty, Failure } from '../../../document/controls/Message.tsx';
import { usePalette } from '../../../widgets/colours.ts';
import { centred, type Range, spanOf } from '../../../widgets/track/range.ts';
import classes from '../reads.module.css';
import { readColours } from './colours.ts';
import { Coverage } from './Coverage.tsx';
import { useDisplay } from './display.ts';
import { Readout } from './Readout.tsx';
import { type Marking, Reads } from './Reads.tsx';
import { describePosition, describeReads } from './summary.ts';
import type { Navigation } from './useNavigation.ts';
import { type Tracks, WIDEST_WITH_READS } from './useTracks.ts';

interface PileProps extends Marking {
  navigation: Navigation;
  tracks: Tracks;
  /** Follows the number of reads in view. */
  note?: string;
  /** Of the pileup's records. */
  split?: Assignment;
  onSelect?(range: Range): void;
}

/** The coverage, the reads, and the line that describes them. */
export function Pile({ navigation, tracks, note, split, onSelect, ...marking }: PileProps): ReactElement {
  const { locus, length, move } = navigation;
  const { pileup, depth, answer } = tracks;
  const [{ colouring }] = useDisplay();
  const palette = usePalette();
  const { legend, colourOf } = useMemo(() => readColours(colouring, palette, split), [colouring, palette, split]);
  const zoomToReads = (): void =>
    move((old) => centred((old.start + old.end) / 2, Math.min(WIDEST_WITH_READS, spanOf(old)) / 10, length));

  return (
    <Readout
      describe={(share) => depth && describePosition(Math.floor(locus.start + share * spanOf(locus)), depth, pileup)}
      otherwise={[pileup && describeReads(pileup, locus), note].filter(Boolean).join(' · ')}
      legend={legend}
    >
      <div className={classes.coverage}>
        <Coverage navigation={navigation} tracks={tracks} onSelect={onSelect} />
      </div>
      {answer.error !== undefined ? (
        <Empty>
          <Failure message={answer.error} retry={answer.retry} />
        </Empty>
      ) : tracks.showsReads ? (
        <Reads navigation={navigation} pileup={pileup} colourOf={colourOf} {...marking} />
      ) : (
        <Empty>
          <Button variant="default" onClick={zoomToReads}>
            Zoom in to see reads
          </Button>
        </Empty>
      )}
    </Readout>
  );
}
