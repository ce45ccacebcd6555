import { UnstyledButton } from '@mantine/core';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import classes from './controls.module.css';

/** A heading that shows or hides what follows it. */
export function Disclosure(props: { open: boolean; onToggle(open: boolean): void; children: ReactNode }): ReactElement {
  const { open, onToggle, children } = props;
  const Chevron = open ? IconChevronDown : IconChevronRight;
  return (
    <UnstyledButton className={classes.disclosure} aria-expanded={open} onClick={() => onToggle(!open)}>
      <Chevron size={12} style={{ flex: 'none' }} aria-hidden />
      {children}
    </UnstyledButton>
  );
}
