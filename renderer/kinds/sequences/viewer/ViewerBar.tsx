import { TextInput } from '@mantine/core';
import { IconArrowsHorizontal, IconChevronLeft, IconChevronRight, IconZoomIn, IconZoomOut } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import type { Hits } from '../../../../app/kinds/sequences/explore/search.ts';
import type { SequenceRow } from '../../../../app/kinds/sequences/queries.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { IconButton } from '../../../widgets/controls/IconButton.tsx';
import {
  centred,
  firstFrom,
  formatRange,
  parseRange,
  type Range,
  spanOf,
  zoomed,
} from '../../../widgets/track/range.ts';
import { unitOf, useAlphabet } from '../letters/alphabet.ts';
import classes from '../sequences.module.css';

interface ViewerBarProps {
  row: SequenceRow;
  range: Range;
  hits: Hits | undefined;
  move(change: (range: Range) => Range): void;
}

export function ViewerBar({ row, range, hits, move }: ViewerBarProps): ReactElement {
  const length = row.sequenceLength;
  const [draft, setDraft] = useState<{ text: string; isWrong?: boolean }>();

  function go(text: string): void {
    const wanted = parseRange(text, range, length);
    setDraft(wanted ? undefined : { text, isWrong: true });
    if (wanted) move(() => wanted);
  }

  return (
    <div className={classes.bar}>
      <strong className="truncate" title={row.sequenceName}>
        {row.sequenceName}
      </strong>
      <span className={classes.length}>
        {formatCount(length)} {unitOf(useAlphabet())}
      </span>
      {hits && <HitStepper key={`${hits.total} ${hits.length}`} {...{ row, range, hits, move }} />}
      <TextInput
        aria-label="Position"
        title="A position or a range, counted from 1"
        w={length > 1e6 ? 180 : 110}
        flex="none"
        value={draft?.text ?? formatRange(range)}
        error={draft?.isWrong}
        onChange={({ target }) => setDraft({ text: target.value })}
        onBlur={() => setDraft(undefined)}
        onKeyDown={({ key }) => key === 'Enter' && draft && go(draft.text)}
      />
      <IconButton label="Zoom out" icon={IconZoomOut} onClick={() => move((old) => zoomed(old, 3, 0.5, length))} />
      <IconButton label="Zoom in" icon={IconZoomIn} onClick={() => move((old) => zoomed(old, 1 / 3, 0.5, length))} />
      <IconButton
        label="Show all of it"
        icon={IconArrowsHorizontal}
        onClick={() => move(() => ({ start: 0, end: length }))}
      />
    </div>
  );
}

/** Steps on from the last match that was shown while that is in view, and otherwise from the view. */
function HitStepper({ row, range, hits, move }: ViewerBarProps & { hits: Hits }): ReactElement {
  const { starts, total } = hits;
  const [last, setLast] = useState(-1);
  const shown = starts[last] >= range.start && starts[last] < range.end ? last : undefined;

  function step(by: 1 | -1): void {
    const next = shown === undefined ? firstFrom(starts, range.start) + Math.min(0, by) : shown + by;
    const hit = (next + starts.length) % starts.length;
    const span = Math.max(1.5 * hits.length, Math.min(spanOf(range), 64));
    setLast(hit);
    move(() => centred(starts[hit] + hits.length / 2, span, row.sequenceLength));
  }

  if (total === 0) return <span className="dimmed">no match</span>;
  return (
    <>
      <span role="status">
        {shown === undefined
          ? counted(total, 'match', 'matches')
          : `${formatCount(shown + 1)} of ${formatCount(total)}`}
        {shown !== undefined && hits.reversed[shown] === 1 && ', other strand'}
        {total > starts.length && `, the first ${formatCount(starts.length)} drawn`}
      </span>
      <IconButton label="Previous match" icon={IconChevronLeft} onClick={() => step(-1)} />
      <IconButton label="Next match" icon={IconChevronRight} onClick={() => step(1)} />
    </>
  );
}
