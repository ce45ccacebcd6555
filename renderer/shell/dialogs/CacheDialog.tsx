import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatBytes } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { act } from '../../host/connection.ts';
import { attempt } from '../../host/notices.ts';
import { useAction } from '../../host/useAnswer.ts';

export function CacheDialog({ onClose }: { onClose(): void }): ReactElement {
  const cache = useAction('studio.cache', {});
  return (
    <Modal opened title="Cache" onClose={onClose}>
      <Await answer={cache}>
        {({ folder, bytes, limit }) => (
          <Stack gap="xs">
            <Text size="sm">
              {folder ? `It holds ${formatBytes(bytes)} of at most ${formatBytes(limit)}.` : 'The cache is turned off.'}
            </Text>
            <Text size="xs" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
              Neighbour graphs and indexes are kept {folder && `in ${folder}`} so that a file opens faster the second
              time. Clearing them changes no result.
            </Text>
            <Group justify="end">
              <Button disabled={bytes === 0} onClick={() => attempt(act('studio.clearCache', {}).then(cache.retry))}>
                Clear the cache
              </Button>
            </Group>
          </Stack>
        )}
      </Await>
    </Modal>
  );
}
