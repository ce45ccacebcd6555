import type { ReactElement } from 'react';
import type { Depth } from '../../../../app/kinds/genomeView/depth.ts';
import type { Range } from '../../../widgets/track/range.ts';
import { GenomeView, type ReadsInView } from '../../genomeView/GenomeView.tsx';
import type { Overview } from '../../genomeView/Overviews.tsx';
import { depthTrack } from '../../genomeView/tracks/depthTrack.ts';
import { referenceTrack } from '../../genomeView/tracks/referenceTrack.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';

interface PileProps {
  navigation: Navigation;
  overview: Overview;
  depth?: Depth;
  reads: ReadsInView;
  note?: string;
  onSelect?(range: Range): void;
}

/** The genome view of reads, whose tracks are their coverage and the reference. */
export function Pile({ depth, ...view }: PileProps): ReactElement {
  const { pileup } = view.reads;
  const coverage = depthTrack(depth, {
    label: 'Coverage, stacked by split',
    height: 59,
    caption: (scale) => `${scale}×${depth?.estimated ? ', estimated from the index' : ''}`,
    pileup,
  });
  const tracks = [coverage, referenceTrack(pileup, pileup?.thinned)];
  return <GenomeView {...view} plural="reads" tracks={tracks} describe={(pointer) => coverage.describe?.(pointer)} />;
}
