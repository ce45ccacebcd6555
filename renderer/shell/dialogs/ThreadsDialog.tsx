import { Modal, NativeSelect, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { counted } from '../../../app/runtime/wording.ts';
import { client, useHost } from '../../host/connection.ts';

export function ThreadsDialog({ onClose }: { onClose(): void }): ReactElement | undefined {
  const { plan, status } = useHost();
  if (!plan) return undefined;
  const { threads, wanted, usual, most, reason } = plan;
  const counts = Array.from({ length: most }, (_, i) => String(i + 1));
  return (
    <Modal opened title="Threads" onClose={onClose}>
      <Stack gap="xs">
        <NativeSelect
          label="Use at most"
          data={[{ value: '', label: `Automatic (${usual})` }, ...counts]}
          value={wanted ? String(threads) : ''}
          disabled={status !== 'connected'}
          onChange={({ target }) => client.setThreads(Number(target.value) || undefined)}
        />
        <Text size="xs" c="dimmed">
          All open files share the threads, which start as the work needs them and end when idle. Their number changes
          no result. The most here is {counted(most, 'thread')}, since {reason}.
        </Text>
      </Stack>
    </Modal>
  );
}
