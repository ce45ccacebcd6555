import { ActionIcon, Menu, NativeSelect, TextInput, Tooltip } from '@mantine/core';
import {
  IconAdjustmentsHorizontal,
  IconArrowsHorizontal,
  IconCheck,
  IconMarquee,
  IconZoomIn,
  IconZoomOut,
} from '@tabler/icons-react';
import { type ReactElement, useMemo, useState } from 'react';
import { messageOf } from '../../../../app/runtime/errors.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { Failure } from '../../../document/controls/Message.tsx';
import { useRecipePart } from '../../../document/hooks.ts';
import { nameOf } from '../../../host/paths.ts';
import { IconButton } from '../../../widgets/controls/IconButton.tsx';
import { spanOf, zoomed } from '../../../widgets/track/range.ts';
import classes from '../reads.module.css';
import { type Colouring, colourings } from './colours.ts';
import { useDisplay } from './display.ts';
import { formatLocus, listedExtents, locusOn, parseLocus } from './locus.ts';
import type { Navigation } from './useNavigation.ts';

const switches = { pairs: 'Join mates', clips: 'Show soft clips', squished: 'Thin rows' } as const;

interface ToolbarProps {
  navigation: Navigation;
  onSelect?(): void;
}

export function Toolbar({ navigation, onSelect }: ToolbarProps): ReactElement {
  const { genome, locus, length, goTo, move } = navigation;
  const file = nameOf(useRecipePart('source').path);
  const contigs = useMemo(() => listedExtents(genome).map(({ contig }) => contig), [genome]);
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();

  function go(text: string): void {
    try {
      goTo(parseLocus(text, locus, genome, file));
      setDraft(undefined);
    } catch (error) {
      setDraft({ text, problem: messageOf(error) });
    }
  }

  return (
    <div className="toolbar">
      <NativeSelect
        aria-label="Contig"
        maw={110}
        data={[...new Set([...contigs, locus.contig])].map((contig) => ({
          value: String(contig),
          label: genome.contigs[contig].name,
        }))}
        value={String(locus.contig)}
        onChange={({ target }) => goTo(locusOn(Number(target.value), genome))}
      />
      <TextInput
        aria-label="Locus"
        title="A region such as chr1:1,000-2,000, a position or a contig"
        className={classes.locus}
        spellCheck={false}
        value={draft?.text ?? formatLocus(locus, genome)}
        error={draft?.problem !== undefined}
        onChange={({ target }) => setDraft({ text: target.value })}
        onBlur={() => setDraft(undefined)}
        onKeyDown={({ key }) => key === 'Enter' && draft && go(draft.text)}
      />
      <div className={classes.buttons}>
        <IconButton label="Zoom out" icon={IconZoomOut} onClick={() => move((old) => zoomed(old, 3, 0.5, length))} />
        <IconButton label="Zoom in" icon={IconZoomIn} onClick={() => move((old) => zoomed(old, 1 / 3, 0.5, length))} />
        <IconButton
          label="Show the whole contig"
          icon={IconArrowsHorizontal}
          onClick={() => move(() => ({ start: 0, end: length }))}
        />
        {onSelect && <IconButton label="Select the reads in view" icon={IconMarquee} onClick={onSelect} />}
      </div>
      <span className={classes.span}>{formatCount(Math.round(spanOf(locus)))} bp</span>
      <DisplayControls />
      {draft?.problem && (
        <div className={classes.problem}>
          <Failure message={draft.problem} />
        </div>
      )}
    </div>
  );
}

function DisplayControls(): ReactElement {
  const [display, setDisplay] = useDisplay();
  return (
    <>
      <NativeSelect
        aria-label="Colour reads by"
        title="Colour reads by"
        data={Object.entries(colourings).map(([value, label]) => ({ value, label }))}
        value={display.colouring}
        onChange={({ target }) => setDisplay({ colouring: target.value as Colouring })}
      />
      <Menu position="bottom-end">
        <Menu.Target>
          <Tooltip label="Layout of reads">
            <ActionIcon aria-label="Layout of reads" size="sm">
              <IconAdjustmentsHorizontal size={14} aria-hidden />
            </ActionIcon>
          </Tooltip>
        </Menu.Target>
        <Menu.Dropdown>
          {(Object.keys(switches) as (keyof typeof switches)[]).map((name) => (
            <Menu.Item
              key={name}
              fz="xs"
              leftSection={
                <IconCheck size={12} opacity={Number(display[name])} aria-label={display[name] ? 'on' : 'off'} />
              }
              onClick={() => setDisplay({ [name]: !display[name] })}
            >
              {switches[name]}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
