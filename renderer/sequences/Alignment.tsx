import { useElementSize } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { formatCount, formatShare } from '../../app/runtime/wording.ts';
import type { PairAlignment } from '../../app/sequences/neighbours/pair.ts';
import { Await } from '../controls/Message.tsx';
import { useQuery } from '../document/useQuery.ts';
import { blocksOf, type Line } from './blocks.ts';
import { Letters } from './Letters.tsx';
import classes from './sequences.module.css';

/** Of the 12-pixel monospaced font, with a little to spare. */
const LETTER_WIDTH = 7.3;

function Blocks({ alignment, width }: { alignment: PairAlignment; width: number }): ReactElement {
  const { identity, matches, columns, reversed } = alignment;
  const margin = String(columns).length + 1;
  const perLine = Math.max(10, 5 * Math.floor((width / LETTER_WIDTH - margin) / 5));
  const draw = ({ text, from }: Line, other: Line): ReactElement => (
    <div>
      <span className="dimmed">{`${from ?? ''} `.padStart(margin)}</span>
      <Letters text={text} against={other.text} />
    </div>
  );
  return (
    <>
      <div>
        <strong>{formatShare(identity)} identity</strong>
        <span className="dimmed">
          : {formatCount(matches)} of {formatCount(columns)} columns{reversed && ', on opposite strands'}
        </span>
      </div>
      <div className={classes.alignment}>
        {blocksOf(alignment, perLine).map(([upper, lower], i) => (
          <div key={i} className={classes.block}>
            {draw(upper, lower)}
            {draw(lower, upper)}
          </div>
        ))}
      </div>
    </>
  );
}

/** Two records aligned, the first above the second, with identical columns coloured. */
export function Alignment({ first, second }: { first: number; second: number }): ReactElement {
  const { ref, width } = useElementSize<HTMLDivElement>();
  const answer = useQuery('sequences.alignment', { first, second });
  return (
    <div ref={ref} role="group" aria-label="Alignment" style={{ flex: 1, minWidth: 0, fontSize: 12 }}>
      <Await answer={answer}>
        {(alignment) =>
          alignment ? (
            width > 0 && <Blocks {...{ alignment, width }} />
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
