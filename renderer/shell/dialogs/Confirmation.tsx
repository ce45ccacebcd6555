import { Button, Group, Modal, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { useConfirmation } from '../../document/confirm.ts';

export function Confirmation(): ReactElement | null {
  const { question } = useConfirmation();
  if (!question) return null;
  return (
    <Modal opened title={question.title} withCloseButton={false} zIndex={500} onClose={() => question.answer()}>
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {question.message}
      </Text>
      <Group justify="end" gap="xs" mt="md">
        <Button variant="default" data-autofocus onClick={() => question.answer()}>
          Cancel
        </Button>
        {question.choices.map((choice) => (
          <Button
            key={choice}
            variant={choice === question.choices.at(-1) ? undefined : 'default'}
            onClick={() => question.answer(choice)}
          >
            {choice}
          </Button>
        ))}
      </Group>
    </Modal>
  );
}
