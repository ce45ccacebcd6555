import { UnstyledButton } from '@mantine/core';
import type { ReactElement } from 'react';
import { counted } from '../../../app/runtime/wording.ts';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useDescription } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import { formatNumber } from '../../widgets/controls/values.ts';
import classes from './cells.module.css';
import { useExploring } from './exploring.ts';

/** The genes that a cell expresses most. Clicking one colours all cells by it. */
export function Detail({ record }: { record: number }): ReactElement {
  const hasCounts = useDescription().facts.matrix !== 'none';
  const profile = useQuery('cells.profile', hasCounts ? { record } : null);
  const [, explore] = useExploring();
  if (!hasCounts) return <Empty>This file has no X, so its cells have no counts.</Empty>;
  return (
    <Await answer={profile}>
      {({ detected, total, highest }) => (
        <div className={classes.profile}>
          <p className="dimmed">
            {counted(detected, 'gene')} above zero, summing to {formatNumber(total)}.{detected > 0 && ' The highest:'}
          </p>
          <ol aria-label="Highest genes">
            {highest.map(({ gene, label, value }) => (
              <li key={gene}>
                <UnstyledButton
                  title={`Colour by ${label}`}
                  onClick={() => explore({ view: 'embedding', gene: { gene, label } })}
                >
                  <span className="truncate">{label}</span> <span className="dimmed">{formatNumber(value)}</span>
                  <span className={classes.amount} style={{ width: `${(100 * value) / highest[0].value}%` }} />
                </UnstyledButton>
              </li>
            ))}
          </ol>
        </div>
      )}
    </Await>
  );
}
