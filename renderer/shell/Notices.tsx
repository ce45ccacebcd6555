import { Notification } from '@mantine/core';
import type { ReactElement } from 'react';
import { namingControls } from '../document/options.ts';
import { dismiss, useNotices } from '../host/notices.ts';
import classes from './shell.module.css';

const colours = { done: 'var(--good)', warning: 'var(--valid)', error: 'var(--bad)' };

export function Notices(): ReactElement {
  const { notices } = useNotices();
  return (
    <div className={classes.notices} aria-live="polite">
      {notices.map((notice) => (
        <Notification
          key={notice.message}
          role={notice.tone === 'done' ? 'status' : 'alert'}
          color={colours[notice.tone]}
          withBorder
          closeButtonProps={{ 'aria-label': 'Dismiss' }}
          styles={{ description: { color: 'var(--mantine-color-text)', overflowWrap: 'anywhere' } }}
          onClose={() => dismiss(notice)}
        >
          {namingControls(notice.message)}
        </Notification>
      ))}
    </div>
  );
}
