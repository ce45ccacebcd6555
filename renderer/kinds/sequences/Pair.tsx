import { Group, SegmentedControl } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { type ReactElement, useState } from 'react';
import type { Aligned, PairAlignment } from '../../../app/kinds/residues/neighbours/global/pair.ts';
import { formatCount, formatShare } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { useRecipePart } from '../../document/hooks.ts';
import type { PairProps } from '../../document/kindView.ts';
import { useQuery } from '../../document/useQuery.ts';
import { blocksOf, type Line } from './letters/blocks.ts';
import { Letters } from './letters/Letters.tsx';
import classes from './sequences.module.css';

/** Of the 12-pixel monospaced font, with a little to spare. */
const LETTER_WIDTH = 7.3;

function Blocks({ alignment, width }: { alignment: Aligned; width: number }): ReactElement {
  const margin = String(Math.max(...alignment.starts) + alignment.first.length).length + 1;
  const perLine = Math.max(10, 5 * Math.floor((width / LETTER_WIDTH - margin) / 5));
  const draw = ({ text, from }: Line, other: Line): ReactElement => (
    <div>
      <span className="dimmed">{`${from ?? ''} `.padStart(margin)}</span>
      <Letters text={text} against={other.text} />
    </div>
  );
  return (
    <div className={classes.alignment}>
      {blocksOf(alignment, perLine).map(([upper, lower], i) => (
        <div key={i} className={classes.block}>
          {draw(upper, lower)}
          {draw(lower, upper)}
        </div>
      ))}
    </div>
  );
}

/** It opens on the alignment that the pair's `similarity` comes from. */
function Either({
  whole,
  similarity,
  width,
}: {
  whole: PairAlignment;
  similarity: number;
  width: number;
}): ReactElement {
  const { region } = whole;
  const [chosen, setChosen] = useState<string>();
  const miss = ({ identity }: Aligned): number => Math.abs(identity - similarity);
  const extent = chosen ?? (region && miss(region) < miss(whole) ? 'Shared region' : 'End to end');
  const shown = region && extent === 'Shared region' ? region : whole;
  const { identity, matches, columns, reversed } = shown;
  return (
    <>
      <Group gap="xs" justify="space-between" style={{ rowGap: 0 }}>
        <div>
          <strong>{formatShare(identity)} identity</strong>
          <span className="dimmed">
            : {formatCount(matches)} of {formatCount(columns)} {shown === region ? 'paired residues' : 'columns'}
            {reversed && ', on opposite strands'}
          </span>
        </div>
        {region && (
          <SegmentedControl
            size="xs"
            aria-label="Extent"
            data={['End to end', 'Shared region']}
            value={extent}
            onChange={setChosen}
          />
        )}
      </Group>
      <Blocks alignment={shown} width={width} />
    </>
  );
}

/** Two records aligned, the first above the second, with identical columns coloured. */
export function Pair({ first, second, similarity }: PairProps): ReactElement {
  const { ref, width } = useElementSize<HTMLDivElement>();
  const { minOverlap } = useRecipePart('split');
  const answer = useQuery('sequences.alignment', { first, second, minOverlap });
  return (
    <div ref={ref} role="group" aria-label="Alignment" style={{ flex: 1, minWidth: 0, fontSize: 12 }}>
      <Await answer={answer}>
        {(whole) =>
          whole ? (
            width > 0 && <Either key={`${first} ${second}`} {...{ whole, similarity, width }} />
          ) : (
            <span className="dimmed">
              These are too long to show aligned. Cut them into windows to see where they agree.
            </span>
          )
        }
      </Await>
    </div>
  );
}
