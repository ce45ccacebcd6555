import { Button, Center, Group, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleX } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import type { Answer } from '../../host/useAnswer.ts';
import classes from '../../widgets/controls/controls.module.css';
import { namingControls } from '../options.ts';

export function Warning({ children }: { children: ReactNode }): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" align="start" c="var(--caution)" role="note">
      <IconAlertTriangle size={14} style={{ flex: 'none', marginTop: 1 }} aria-hidden />
      <Text size="xs" style={{ overflowWrap: 'anywhere' }}>
        {typeof children === 'string' ? namingControls(children) : children}
      </Text>
    </Group>
  );
}

export function Failure({ message, retry }: { message: string; retry?: () => void }): ReactElement {
  return (
    <Group gap={6} wrap="nowrap" align="start" c="var(--bad)" role="alert">
      <IconCircleX size={14} style={{ flex: 'none', marginTop: 1 }} aria-hidden />
      <Stack gap={4} align="start">
        <Text size="xs" style={{ overflowWrap: 'anywhere' }}>
          {namingControls(message)}
        </Text>
        {retry && (
          <Button variant="default" size="compact-xs" onClick={retry}>
            Try again
          </Button>
        )}
      </Stack>
    </Group>
  );
}

/** Fills a view that has nothing to show, and says why. */
export function Empty({ children }: { children: ReactNode }): ReactElement {
  return (
    <Center flex={1} h="100%" p="md" c="dimmed" fz="xs">
      <div style={{ maxWidth: 440 }}>{children}</div>
    </Center>
  );
}

/** Draws an answer's data, or else that it failed or is on its way. */
export function Await<T>({ answer, children }: { answer: Answer<T>; children: (data: T) => ReactNode }): ReactNode {
  if (answer.error !== undefined) {
    return (
      <Empty>
        <Failure message={answer.error} retry={answer.retry} />
      </Empty>
    );
  }
  if (answer.data !== undefined) return children(answer.data);
  return (
    answer.loading && (
      <Empty>
        <span role="status" className={classes.late}>
          Loading…
        </span>
      </Empty>
    )
  );
}
