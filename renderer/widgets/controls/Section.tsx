import { Group, Stack } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import classes from './controls.module.css';

interface SectionProps {
  title: string;
  /** Small controls beside the title. */
  aside?: ReactNode;
  /** What is shown is out of date, and newer figures are on their way. */
  busy?: boolean;
  children: ReactNode;
}

/** One titled part of a panel. */
export function Section({ title, aside, busy = false, children }: SectionProps): ReactElement {
  return (
    <div role="group" aria-label={title} aria-busy={busy} className={classes.section}>
      <Group gap={6} mih={22} mb={4} wrap="nowrap">
        <h2 className="caption">{title}</h2>
        {busy && <span className={`dimmed ${classes.late}`}>updating…</span>}
        <Group gap={4} ml="auto" wrap="nowrap" miw={0}>
          {aside}
        </Group>
      </Group>
      <Stack gap={8}>{children}</Stack>
    </div>
  );
}
