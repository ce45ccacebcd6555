import { Group, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useDescription } from '../../document/hooks.ts';
import { useSplit } from '../../document/live.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { splitNameOf } from '../../widgets/colours.ts';
import { RecordCard } from './RecordCard.tsx';

export function Neighbours({ record }: { record: number }): ReactElement {
  const { noun } = useDescription();
  const own = splitNameOf(useSplit(), record);
  const answer = useQuery('split.neighbours', { record }, ['split']);
  return (
    <Await answer={answer}>
      {({ neighbours, threshold }) => {
        if (neighbours.length === 0) return <Empty>No other {noun} was found near this one.</Empty>;
        const leaking = neighbours.filter(
          ({ split, similarity }) =>
            similarity >= Math.fround(threshold ?? 0) && split !== own && ![split, own].includes('dropped'),
        );
        return (
          <Stack gap={6} aria-busy={answer.loading}>
            <Text size="xs" c={leaking.length > 0 ? 'var(--bad)' : 'dimmed'}>
              {leaking.length > 0
                ? `Neighbours in another split: ${leaking.length} of the nearest ${neighbours.length}.`
                : `None of the nearest ${neighbours.length} is a neighbour in another split.`}
            </Text>
            <Group gap={6} align="stretch">
              {neighbours.map((neighbour) => (
                <RecordCard key={neighbour.index} record={neighbour} leaks={leaking.includes(neighbour)}>
                  <strong>{neighbour.similarity.toFixed(2)}</strong>
                </RecordCard>
              ))}
            </Group>
          </Stack>
        );
      }}
    </Await>
  );
}
