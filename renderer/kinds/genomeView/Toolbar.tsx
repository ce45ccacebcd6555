import { NativeSelect, TextInput } from '@mantine/core';
import { IconArrowsHorizontal, IconMarquee, IconZoomIn, IconZoomOut } from '@tabler/icons-react';
import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { messageOf } from '../../../app/runtime/errors.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { Failure } from '../../document/controls/Message.tsx';
import { useRecipePart } from '../../document/hooks.ts';
import { nameOf } from '../../host/paths.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { spanOf, zoomed } from '../../widgets/track/range.ts';
import classes from './genomeView.module.css';
import { formatLocus, listedExtents, locusOn, parseLocus } from './locus.ts';
import type { Navigation } from './useNavigation.ts';

interface ToolbarProps {
  navigation: Navigation;
  /** What the records are called. */
  plural: string;
  onSelect?(): void;
  children?: ReactNode;
}

export function Toolbar({ navigation, plural, onSelect, children }: ToolbarProps): ReactElement {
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
        wrapperProps={{ 'data-spare': true }}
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
        {onSelect && <IconButton label={`Select the ${plural} in view`} icon={IconMarquee} onClick={onSelect} />}
      </div>
      <span className={classes.span} data-spare>
        {formatCount(Math.round(spanOf(locus)))} bp
      </span>
      {children}
      {draft?.problem && (
        <div className={classes.problem}>
          <Failure message={draft.problem} />
        </div>
      )}
    </div>
  );
}
