import type { ReactElement, ReactNode } from 'react';
import type { Genome } from '../../../app/kinds/reads/explore/genome.ts';
import { useRecipePart } from '../../document/hooks.ts';
import { nameOf } from '../../host/paths.ts';
import { useAction } from '../../host/useAnswer.ts';
import { Pile } from './pileup/Pile.tsx';
import { Toolbar } from './pileup/Toolbar.tsx';
import { useNavigation } from './pileup/useNavigation.ts';
import { surroundingsOf } from './pileup/useTracks.ts';
import classes from './reads.module.css';

/** The pileup of a large, indexed BAM file that is still being opened. For any other file it shows `children`. */
export function Glance({ children }: { children: ReactNode }): ReactNode {
  // A failure is left to the opening, which meets it too.
  const genome = useAction('reads.firstGlance', { source: useRecipePart('source') }).data;
  return genome ? <EarlyPileup genome={genome} /> : children;
}

function EarlyPileup({ genome }: { genome: Genome }): ReactElement {
  const source = useRecipePart('source');
  const navigation = useNavigation(genome);
  const { region, showsReads } = surroundingsOf(navigation);
  const answer = useAction('reads.glance', showsReads ? { source, region } : null);
  const tooDeep = answer.data === null && !answer.loading;
  const here = answer.data?.pileup.contig === region.contig ? answer.data : undefined;
  return (
    <div className="fill">
      <p role="status" className={classes.opening}>
        Opening {nameOf(source.path)}… You can look around meanwhile. The split comes when every read has been seen.
      </p>
      <Toolbar navigation={navigation} contigs={[...genome.contigs.keys()]} />
      <Pile
        navigation={navigation}
        tracks={{ ...here, showsReads: showsReads && !tooDeep, answer }}
        note={tooDeep ? 'Too many reads lie here to draw before the file is open.' : undefined}
      />
    </div>
  );
}
