import { Group, Text } from '@mantine/core';
import { IconFilterOff } from '@tabler/icons-react';
import { memo, type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import type { Filter } from '../../../app/dataset/filter.ts';
import type { Binning } from '../../../app/document/window/histogram.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { useActions, useSelection } from '../../document/hooks.ts';
import { useSplit } from '../../document/live.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { Disclosure } from '../../widgets/controls/Disclosure.tsx';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { CategoryFilter } from './CategoryFilter.tsx';
import { NumberFilter } from './NumberFilter.tsx';
import { barsBySplit, selectedByBar } from './tally.ts';

interface ColumnCardProps {
  column: string;
  isLabel: boolean;
  startsOpen: boolean;
  filter: Filter | undefined;
}

export const ColumnCard = memo(function ColumnCard({ column, isLabel, startsOpen, filter }: ColumnCardProps) {
  const [open, setOpen] = useState(startsOpen);
  const { setFilter } = useActions();
  const answer = useQuery('studio.bins', open ? { column } : null);
  return (
    <div role="group" aria-label={`Column ${column}`}>
      <Group gap={4} wrap="nowrap">
        <Disclosure open={open} onToggle={setOpen}>
          <span className="truncate" title={column}>
            {column}
          </span>
          {isLabel && (
            <Text span fz={11} fw={400} c="dimmed">
              label
            </Text>
          )}
        </Disclosure>
        {filter && (
          <IconButton
            label={`Stop filtering by ${column}`}
            icon={IconFilterOff}
            onClick={() => setFilter(column, undefined)}
          />
        )}
      </Group>
      {open && <Await answer={answer}>{(binning) => <Distribution {...{ column, binning, filter }} />}</Await>}
    </div>
  );
});

function Distribution(props: { column: string; binning: Binning; filter: Filter | undefined }): ReactElement {
  const { binning } = props;
  // Deferred, so that React can answer the user between one column's count and the next.
  const split = useDeferredValue(useSplit());
  const mask = useDeferredValue(useSelection()?.mask);
  const bars = useMemo(() => barsBySplit(binning, split), [binning, split]);
  const selected = useMemo(() => mask && selectedByBar(binning, mask), [binning, mask]);
  const { axis, missing } = binning;
  return (
    <div style={{ marginBottom: 8 }}>
      {axis.type === 'category' ? (
        <CategoryFilter {...props} {...{ axis, bars, selected }} />
      ) : (
        <NumberFilter {...props} {...{ axis, bars, selected }} />
      )}
      {axis.type === 'number' && missing > 0 && (
        <Text size="xs" c="dimmed">
          {formatCount(missing)} missing{props.filter && ', which the filter drops'}
        </Text>
      )}
    </div>
  );
}
