import { Button, Group, Modal, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { useConfirmation } from '../../document/confirm.ts';

export function Confirmation(): ReactElement | null {
  const { question } = useConfirmation();
  if (!question) return null;
  return (
    <Modal opened title={question.title} withCloseButton={false} zIndex={500} onClose={() => question.answer(false)}>
      <Text size="sm">{question.message}</Text>
      <Group justify="end" gap="xs" mt="md">
        <Button variant="default" data-autofocus onClick={() => question.answer(false)}>
          Cancel
        </Button>
        <Button onClick={() => question.answer(true)}>{question.action}</Button>
      </Group>
    </Modal>
  );
}
