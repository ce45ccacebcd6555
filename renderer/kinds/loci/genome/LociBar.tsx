import { ActionIcon, Button, Tooltip } from '@mantine/core';
import { type Icon, IconChevronLeft, IconChevronRight, IconGridPattern, IconList } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { LociOutline } from '../../../../app/kinds/loci/explore/places.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { useActions, useDescription } from '../../../document/hooks.ts';
import { choosePath } from '../../../host/choosePath.ts';
import { attempt } from '../../../host/notices.ts';
import { IconButton } from '../../../widgets/controls/IconButton.tsx';
import { withChosen } from '../../../widgets/controls/PathList.tsx';
import type { Navigation } from '../../genomeView/useNavigation.ts';
import { useExploring } from '../exploring.ts';
import { GeneSearch } from '../genes/GeneSearch.tsx';
import type { ChosenGenes } from '../genes/useGenes.ts';
import classes from '../loci.module.css';
import type { Stepping } from './useStepping.ts';

interface LociBarProps {
  outline: LociOutline;
  stepping: Stepping;
  genes: ChosenGenes;
  navigation: Navigation;
}

function Toggle({
  label,
  icon: Picture,
  name,
}: {
  label: string;
  icon: Icon;
  name: 'showsList' | 'linesUp';
}): ReactElement {
  const [{ [name]: on }, explore] = useExploring();
  return (
    <Tooltip label={label}>
      <ActionIcon
        aria-label={label}
        aria-pressed={on}
        size="sm"
        className={classes.toggle}
        onClick={() => explore({ [name]: !on })}
      >
        <Picture size={14} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}

/** Steps through the loci, and asks for the files that they lack. */
export function LociBar({ outline, stepping: { at, count, step }, genes, navigation }: LociBarProps): ReactElement {
  const { edit } = useActions();
  const { noun } = useDescription();
  async function chooseReference(): Promise<void> {
    const reference = await choosePath({ purpose: 'open-file', title: 'Choose the reference FASTA' });
    if (reference) edit('source', { reference });
  }
  const addTracks = async (): Promise<void> =>
    edit('source', { tracks: await withChosen('Add BAM, CRAM, bigWig, bedGraph or fragment files') });

  return (
    <div className="toolbar">
      <div className={classes.buttons}>
        <Toggle label="List the loci" icon={IconList} name="showsList" />
        <Toggle label="Line the tensors up with the genome" icon={IconGridPattern} name="linesUp" />
        <IconButton label={`Previous ${noun} (B)`} icon={IconChevronLeft} onClick={() => step(-1)} />
        <IconButton label={`Next ${noun} (F)`} icon={IconChevronRight} onClick={() => step(1)} />
      </div>
      <span role="status" className={classes.position}>
        {at === undefined ? counted(count, noun) : `${formatCount(at + 1)} of ${formatCount(count)}`}
      </span>
      {!outline.hasReference && (
        <Button
          size="compact-xs"
          title="Without one there is no sequence, no pileup and no search for loci that share sequence"
          onClick={() => attempt(chooseReference())}
        >
          Choose a reference…
        </Button>
      )}
      {outline.tracks.length === 0 && (
        <Button variant="default" size="compact-xs" onClick={() => attempt(addTracks())}>
          Add tracks…
        </Button>
      )}
      <GeneSearch genes={genes} navigation={navigation} />
    </div>
  );
}
