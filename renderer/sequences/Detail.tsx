import { UnstyledButton } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatShare } from '../../app/runtime/wording.ts';
import { Await, Empty } from '../controls/Message.tsx';
import { useActions } from '../document/hooks.ts';
import { useQuery } from '../document/useQuery.ts';
import { SplitTag } from '../split/SplitTag.tsx';
import { Alignment } from './Alignment.tsx';
import classes from './sequences.module.css';

/** A record's nearest, and its alignment with the one that is chosen. */
export function Detail({ record }: { record: number }): ReactElement {
  const { focus } = useActions();
  const answer = useQuery('split.neighbours', { record }, ['split']);
  const [chosen, setChosen] = useState<number>();
  return (
    <Await answer={answer}>
      {({ neighbours, threshold }) => {
        const shown = neighbours.find(({ index }) => index === chosen) ?? neighbours.at(0);
        if (!shown) return <Empty>No similar sequence was found.</Empty>;
        return (
          <div className={classes.neighbourhood}>
            <ul className={classes.neighbours} aria-label="Nearest sequences">
              {neighbours.map(({ index, id, split, similarity }) => (
                <li key={index}>
                  <UnstyledButton
                    aria-pressed={index === shown.index}
                    title={`${id}. Double-click to go to it.`}
                    onClick={() => setChosen(index)}
                    onDoubleClick={() => focus(index)}
                  >
                    <span className={similarity < Math.fround(threshold ?? 0) ? 'dimmed' : undefined}>
                      {formatShare(similarity)}
                    </span>
                    <span className="truncate">{id}</span>
                    <SplitTag name={split} />
                  </UnstyledButton>
                </li>
              ))}
            </ul>
            <Alignment first={record} second={shown.index} />
          </div>
        );
      }}
    </Await>
  );
}
