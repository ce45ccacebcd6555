import { Button, Stack, UnstyledButton } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { formatShare } from '../../../app/runtime/wording.ts';
import { useAudit } from '../../document/audit.tsx';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions, useDescription, useRecipePart } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import { Pair } from './Pair.tsx';
import classes from './sequences.module.css';

/** Up to this many residues, one sequence is aligned with all the others in about a second. */
const QUICK_RESIDUES = 1e7;
/** Longer sequences, and windows, need a search of all pairs. */
const QUICK_LENGTH = 10_000;

/** Where finding a record's neighbours is a long job, the user should be the one to start it. */
export function Detail({ record }: { record: number }): ReactElement {
  const { live } = useAudit();
  const { facts } = useDescription();
  const { window } = useRecipePart('source');
  const [asked, setAsked] = useState(false);
  const quick = !window && Number(facts.residues) <= QUICK_RESIDUES && Number(facts.longest) <= QUICK_LENGTH;
  if (live || quick || asked) return <Nearest key={record} record={record} />;
  return (
    <Empty>
      <Stack align="center" gap={8}>
        Finding the nearest sequences compares all of them, which can take a while.
        <Button variant="default" onClick={() => setAsked(true)}>
          Find neighbours
        </Button>
      </Stack>
    </Empty>
  );
}

/** A record's nearest, and its alignment with the one that is chosen. */
function Nearest({ record }: { record: number }): ReactElement {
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
            <Pair first={record} second={shown.index} similarity={shown.similarity} />
          </div>
        );
      }}
    </Await>
  );
}
