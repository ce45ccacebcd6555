import { IconX } from '@tabler/icons-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Region } from '../../../../app/formats/sam/region.ts';
import type { GenomeOutline } from '../../../../app/kinds/genomeView/outline.ts';
import type { Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import type { Browsed } from '../../../../app/kinds/reads/explore/indexed/files.ts';
import { Await, Empty } from '../../../document/controls/Message.tsx';
import { useAction } from '../../../host/useAnswer.ts';
import { IconButton } from '../../../widgets/controls/IconButton.tsx';
import { genomeMapOf, regionsOf } from '../../genomeView/locus.ts';
import { sameRead } from '../../genomeView/reads/layout.ts';
import { onContig, surroundingsOf, wholeContig } from '../../genomeView/surroundings.ts';
import { useNavigation } from '../../genomeView/useNavigation.ts';
import type { SelectRegion } from '../../genomeView/useSelectRegion.ts';
import { ReadFacts } from '../Detail.tsx';
import { Pile } from '../pileup/Pile.tsx';
import classes from '../reads.module.css';
import { useBrowsed, useEstimates, useIndexed } from './useIndexed.ts';

/** A read has a number only within the pileup in which it was chosen. */
interface Chosen {
  source: Browsed;
  pileup: Pileup;
  record: number;
}

/** The genome as the indexes show it, with the reads of each view fetched through them. */
export function IndexedPileup({ onSelect }: { onSelect?: SelectRegion }): ReactElement {
  return (
    <Await answer={useIndexed()}>
      {({ genome }) =>
        genome.extents.length > 0 ? (
          <Tracks genome={genome} onSelect={onSelect} />
        ) : (
          <Empty>The index counts no mapped reads.</Empty>
        )
      }
    </Await>
  );
}

function Tracks({ genome, onSelect }: { genome: GenomeOutline; onSelect?: SelectRegion }): ReactElement {
  const source = useBrowsed();
  const navigation = useNavigation(genome);
  const map = useMemo(() => genomeMapOf(genome), [genome]);
  const { region, showsReads } = surroundingsOf(navigation);
  const tile = useAction('reads.tile', showsReads ? { source, region } : null);
  const wide = useEstimates(showsReads ? null : [region]);
  const depths = useEstimates(regionsOf(map)).data;
  const overview = onContig(region, useEstimates([wholeContig(navigation)]).data?.[0]);
  const pileup = onContig(region, tile.data?.pileup);
  const depth = onContig(region, tile.data?.depth ?? wide.data?.[0]) ?? (showsReads ? undefined : overview);

  const [last, setChosen] = useState<Chosen>();
  const chosen = last?.source === source ? last : undefined;
  const focused = chosen && pileup && sameRead(chosen.pileup, chosen.record, pileup);
  const focus = (record: number | undefined): void =>
    setChosen(pileup && record !== undefined ? { source, pileup, record } : undefined);

  return (
    <div className="fill">
      <Pile
        {...{ navigation, depth }}
        overview={{ map, depths, overview }}
        reads={{ pileup, answer: showsReads ? tile : wide, focused, onFocus: focus }}
        onSelect={onSelect && ((range) => onSelect(navigation, range))}
      />
      {chosen && <ChosenRead {...chosen} onClose={() => setChosen(undefined)} />}
    </div>
  );
}

function ChosenRead({ source, pileup, record, onClose }: Chosen & { onClose(): void }): ReactElement {
  const { contig, start, end, files, reads } = pileup;
  const region: Region = { contig, start, end };
  const answer = useAction('reads.tileDetails', { source, region, record });
  return (
    <section aria-label="Read" className={classes.chosen}>
      <div className="strip">
        <strong className="truncate">{answer.data?.name}</strong>
        <span className="truncate dimmed">
          {answer.data && `MAPQ ${answer.data.mapping_quality}, in ${files[reads.file[reads.record.indexOf(record)]]}`}
        </span>
        <IconButton label="Hide the read" icon={IconX} onClick={onClose} />
      </div>
      <div tabIndex={0}>
        <Await answer={answer}>{(read) => <ReadFacts read={read} />}</Await>
      </div>
    </section>
  );
}
