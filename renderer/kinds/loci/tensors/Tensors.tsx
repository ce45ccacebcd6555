import { Button, Stack, UnstyledButton } from '@mantine/core';
import { type MouseEvent, type ReactElement, useMemo, useState } from 'react';
import type { LocusTensors, StoredTensor } from '../../../../app/kinds/loci/explore/tensors.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { Await, Empty, Warning } from '../../../document/controls/Message.tsx';
import { RecipeOptions } from '../../../document/controls/RecipeOptions.tsx';
import { useActions, useDescription, useRecipe } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { Strip } from '../../../widgets/track/Strip.tsx';
import { pointerAt } from '../../genomeView/tracks/track.ts';
import { useExploring } from '../exploring.ts';
import classes from '../loci.module.css';
import { encodingOptions } from '../options.ts';
import { filledRows, picturesOf } from './pictures.ts';
import { asStored, storedRange } from './placement.ts';
import { tensorTrack } from './tensorTrack.ts';

/** The tensors of a locus as they are stored, beside the options that make them. */
export function Tensors({ record }: { record: number }): ReactElement {
  const recipe = useRecipe();
  const { reference, tile, tracks } = recipe.source;
  const hasInputs = Boolean(reference ?? tile ?? tracks);
  const answer = useQuery('loci.tensors', hasInputs ? { record } : null, ['encoding']);
  return (
    <>
      <div className={classes.tensors} tabIndex={0}>
        {!hasInputs && (
          <Empty>
            Choose a reference to store the sequence here, and add tracks to store their coverage or their reads.
          </Empty>
        )}
        <Await answer={answer}>{(locus) => <OfLocus locus={locus} />}</Await>
        {answer.error !== undefined && <ReadsOnly />}
      </div>
      <Stack className={classes.encoding} gap={6}>
        <RecipeOptions section="encoding" options={encodingOptions(recipe, useDescription())} />
      </Stack>
    </>
  );
}

function OfLocus({ locus }: { locus: LocusTensors }): ReactElement {
  const { noun } = useDescription();
  if (locus.dropped)
    return (
      <Empty>
        This {noun} becomes no tensor. Dropped: {locus.dropped}.
      </Empty>
    );
  return (
    <>
      {locus.tensors.map((tensor) => (
        <Stored key={tensor.name} locus={locus} tensor={tensor} />
      ))}
      {locus.warnings.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
    </>
  );
}

/** The remedy for an encoding of reads, where some tracks hold none. */
function ReadsOnly(): ReactElement | null {
  const {
    source,
    encoding: { encoding = 'profile' },
  } = useRecipe();
  const { edit } = useActions();
  const held = useQuery('loci.outline', {}).data?.tracks ?? [];
  const tracks = source.tracks?.filter((_, i) => held.at(i)?.hasReads) ?? [];
  if (encoding === 'profile' || tracks.length === 0 || tracks.length === held.length) return null;
  return (
    <Button size="compact-xs" flex="none" mx="auto" onClick={() => edit('source', { tracks })}>
      Keep only the tracks of reads
    </Button>
  );
}

function notesOn(tensor: StoredTensor, minus: boolean, pictures: number): string {
  const { name, shape, along, lines, positions } = tensor;
  const isPileup = name === 'pileup';
  return [
    minus && 'minus strand',
    along.margin > 0 && `with margins of ${counted(along.margin * along.step, 'base')}`,
    isPileup && `${counted(lines - filledRows(tensor).length, 'row')} of zeros not drawn`,
    along.axis > 0 &&
      (isPileup ? lines : pictures) < shape[0] &&
      `only the first ${counted(isPileup ? lines : pictures, isPileup ? 'row' : 'track')}`,
    positions < shape[along.axis] && `only the middle ${formatCount(positions)} positions`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function Stored({ locus, tensor }: { locus: LocusTensors; tensor: StoredTensor }): ReactElement {
  const [{ channel }, explore] = useExploring();
  const [pointed, setPointed] = useState<string>();
  const { name, dtype, shape } = tensor;
  // A movement of the pointer must not draw them again.
  const { strips, notes } = useMemo(() => {
    const [range, pictures] = [storedRange(locus), picturesOf(tensor)];
    const strips = pictures.map((picture, i) => {
      const track = tensorTrack(tensor, picture, asStored(tensor, locus.minus), picture.name ?? 'One-hot');
      const point = ({ nativeEvent, currentTarget }: MouseEvent): void =>
        setPointed(
          track.describe?.(pointerAt(range, nativeEvent.offsetX, nativeEvent.offsetY, currentTarget.clientWidth)),
        );
      return (
        <Strip
          key={i}
          role="img"
          aria-label={track.label}
          range={range}
          height={track.height}
          draw={track.draw}
          onDrag={() => undefined}
          onMouseMove={point}
        />
      );
    });
    return { strips, notes: notesOn(tensor, locus.minus, pictures.length) };
  }, [locus, tensor]);

  return (
    <div role="group" aria-label={name} onMouseLeave={() => setPointed(undefined)}>
      <div className="truncate" title={notes}>
        {pointed ?? (
          <>
            <code>{name}</code>{' '}
            <span className="dimmed">
              {dtype} [{shape.join(', ')}] {notes && `· ${notes}`}
            </span>
          </>
        )}
      </div>
      {name === 'pileup' ? (
        <div className={classes.channels}>
          {strips.map((strip, i) => (
            <UnstyledButton key={i} aria-pressed={i === channel} onClick={() => explore({ channel: i, linesUp: true })}>
              {strip}
            </UnstyledButton>
          ))}
        </div>
      ) : (
        strips
      )}
    </div>
  );
}
