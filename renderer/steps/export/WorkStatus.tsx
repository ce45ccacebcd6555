import { Button, Group, Progress, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { Failure } from '../../document/controls/Message.tsx';
import type { Work } from './useWork.ts';

/** Progress with a way to cancel, or why the work stopped. */
export function WorkStatus({ work: { state, cancel } }: { work: Work<unknown> }): ReactElement | null {
  if (state.status === 'failed') return <Failure message={state.message} />;
  if (state.status === 'cancelled') {
    return (
      <Text size="xs" role="status">
        {state.message}
      </Text>
    );
  }
  if (state.status !== 'running') return null;
  const { stage, done, total } = state.progress ?? { stage: 'Starting', done: 0, total: 0 };
  return (
    <Group gap="xs" wrap="nowrap">
      <Text size="xs">{stage}</Text>
      <Progress flex={1} value={total > 0 ? (100 * done) / total : 0} aria-label={stage} />
      <Button variant="default" onClick={cancel}>
        Cancel
      </Button>
    </Group>
  );
}
