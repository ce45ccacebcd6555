import { VisuallyHidden } from '@mantine/core';
import { type KeyboardEvent, type ReactElement, useMemo, useState } from 'react';
import type { Region } from '../../../../app/kinds/sequences/explore/region.ts';
import type { Hits } from '../../../../app/kinds/sequences/explore/search.ts';
import type { SequenceRow } from '../../../../app/kinds/sequences/queries.ts';
import { Failure } from '../../../document/controls/Message.tsx';
import { useSplit } from '../../../document/live.tsx';
import { useQuery } from '../../../document/useQuery.ts';
import { splitColours, usePalette } from '../../../widgets/colours.ts';
import {
  centred,
  fitted,
  moveByKey,
  panned,
  type Range,
  spanOf,
  tileOf,
  zoomed,
} from '../../../widgets/track/range.ts';
import { Strip } from '../../../widgets/track/Strip.tsx';
import { drawFrame, drawRuler, type Surface } from '../../../widgets/track/surface.ts';
import { useAlphabet, useResidueColours } from '../letters/alphabet.ts';
import { colourKey } from '../letters/colours.ts';
import classes from '../sequences.module.css';
import { drawHits, drawRegion, drawWindows } from './tracks.ts';
import { ViewerBar } from './ViewerBar.tsx';

const OVERVIEW = { residues: { top: 3, height: 12 }, hits: { top: 18, height: 8 }, frame: { top: 0, height: 18 } };
const RULER = { top: 2, height: 16 };
const RESIDUES = { top: 19, height: 32 };
const HITS = { top: 52, height: 12 };
const WINDOWS = { top: 64, height: 18 };
const LEGIBLE_SPAN = 64;
const LONGEST_OPENED_AT_LETTERS = 5000;

/** A window among its neighbours, a chromosome whole, a gene or protein at its first match or first letters. */
function firstRange({ start, length, sequenceLength }: SequenceRow, hits: Hits | undefined): Range {
  if (length < sequenceLength) return centred(start + length / 2, 3 * length, sequenceLength);
  if (length > LONGEST_OPENED_AT_LETTERS) return { start: 0, end: length };
  return fitted(Math.floor((hits?.starts[0] ?? 0) - LEGIBLE_SPAN / 3), LEGIBLE_SPAN, length);
}

function lettersIn({ start, end }: Range, region: Region | undefined): string {
  if (!region || !('letters' in region.content) || end - start > 200 || start < region.start) return '';
  const letters = region.content.letters.subarray(Math.round(start) - region.start, Math.round(end) - region.start);
  return String.fromCharCode(...letters);
}

/** The sequence that a record is, or was cut from, at any scale from the whole of it to its letters. */
export function Viewer({ row, motif }: { row: SequenceRow; motif: string }): ReactElement {
  const { sequence, sequenceLength: length } = row;
  const own = <T extends { sequence: number }>(data?: T): T | undefined =>
    data?.sequence === sequence ? data : undefined;
  const hits = own(useQuery('sequences.hits', motif ? { sequence, motif } : null).data);

  const [moved, setMoved] = useState<{ row: SequenceRow; range: Range }>();
  const rangeAfter = (last: typeof moved): Range => (last?.row === row ? last.range : firstRange(row, hits));
  const move = (change: (range: Range) => Range): void => setMoved((old) => ({ row, range: change(rangeAfter(old)) }));
  const range = rangeAfter(moved);

  const tile = tileOf(range, length);
  const overview = useQuery('sequences.region', { sequence, start: 0, end: length });
  const detail = useQuery('sequences.region', spanOf(tile) < length ? { sequence, ...tile } : null);
  const whole = own(overview.data);
  const region = own(detail.data) ?? whole;
  const failed = [overview, detail].find(({ error }) => error);

  const colours = useResidueColours();
  const palette = usePalette();
  const split = useSplit();
  const bySplit = useMemo(() => splitColours(palette, split?.names), [palette, split]);

  function drawOverview(surface: Surface): void {
    if (whole) drawRegion(surface, whole, colours, OVERVIEW.residues);
    if (hits) drawHits(surface, hits, OVERVIEW.hits);
    drawFrame(surface, range, OVERVIEW.frame, palette.text);
  }

  function drawDetail(surface: Surface): void {
    drawRuler(surface, RULER);
    if (region) drawRegion(surface, region, colours, RESIDUES);
    if (hits) drawHits(surface, hits, HITS);
    if (!region?.windows) return;
    drawWindows(
      surface,
      region.windows,
      (record) => (split ? bySplit[split.split[record]] : palette.unassigned),
      WINDOWS,
    );
    drawFrame(surface, { start: row.start, end: row.start + row.length }, RESIDUES, palette.text);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const change = moveByKey(event, length);
    if (!change) return;
    event.preventDefault();
    move(change);
  }

  return (
    <section className={classes.viewer} aria-label="Sequence viewer">
      <ViewerBar key={sequence} {...{ row, range, hits, move }} />
      <div className={classes.strips}>
        <Strip
          aria-hidden
          range={{ start: 0, end: length }}
          height={26}
          style={{ cursor: 'pointer' }}
          draw={drawOverview}
          onDrag={(at) => move((old) => centred(at * length, spanOf(old), length))}
        />
        <Strip
          role="application"
          aria-label="Residues. Left and right move along them, plus and minus zoom."
          tabIndex={0}
          range={range}
          height={row.length < length ? 84 : 64}
          style={{ cursor: 'grab' }}
          draw={drawDetail}
          onKeyDown={onKeyDown}
          onDrag={(_, by) => move((old) => panned(old, -by, length))}
          onRoll={(sideways, upright, at) =>
            move((old) => panned(zoomed(old, 2 ** (upright / 200), at, length), sideways, length))
          }
        />
        <VisuallyHidden data-testid="visible-residues">{lettersIn(range, region)}</VisuallyHidden>
        {failed?.error ? <Failure message={failed.error} retry={failed.retry} /> : <Key region={region} />}
      </div>
    </section>
  );
}

function Key({ region }: { region: Region | undefined }): ReactElement {
  const alphabet = useAlphabet();
  const colours = useResidueColours();
  const { unassigned } = usePalette();
  const profile = region && !('letters' in region.content) ? region.content : undefined;
  const entries = profile
    ? [
        ...(alphabet === 'protein' ? [] : [[colours['C'.charCodeAt(0)], 'GC share']]),
        [unassigned, alphabet === 'protein' ? 'share of X' : 'share of N'],
      ]
    : colourKey(alphabet).map(([letter, name]) => [colours[letter.charCodeAt(0)], name]);
  return (
    <div className={classes.key}>
      {entries.map(([background, name]) => (
        <span key={name} className="split-tag">
          <span className="swatch" style={{ background }} />
          {name}
        </span>
      ))}
      {profile?.isSampled && <span>estimated from 16 kb of each bar</span>}
    </div>
  );
}
