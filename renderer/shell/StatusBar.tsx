import { Button, Group, Progress, Text, UnstyledButton } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { counted } from '../../app/runtime/wording.ts';
import { cancelAll, useActivity } from '../host/activity.ts';
import { useHost } from '../host/connection.ts';
import { BackendStatus } from '../steps/map/gpu/BackendStatus.tsx';
import { runCommand } from './commands.ts';
import classes from './shell.module.css';

/** Work that ends sooner than this is not worth a progress bar. */
const QUIET_MS = 300;

export function StatusBar(): ReactElement {
  const { status, plan } = useHost();
  const busy = useActivity(({ running }) => running.length > 0);
  const [busyLately] = useDebouncedValue(busy, QUIET_MS);
  return (
    <footer className={classes.footer} aria-busy={busy || status !== 'connected'}>
      {status === 'lost' && (
        <Text role="alert" inherit c="var(--bad)" className="truncate">
          The connection to Aliquot was lost. Your work is kept here, and the window keeps trying to reconnect. Check
          that “aliquot serve” and any tunnel to it are running.
        </Text>
      )}
      {status === 'connecting' && 'Connecting…'}
      {status === 'connected' && (busy && busyLately ? <Work /> : 'Ready')}
      <Group gap={12} ml="auto" wrap="nowrap">
        <BackendStatus />
        {plan && (
          <UnstyledButton fz="inherit" title="Set the number of threads" onClick={() => runCommand('set-threads')}>
            {counted(plan.threads, 'thread')}
          </UnstyledButton>
        )}
      </Group>
    </footer>
  );
}

function Work(): ReactElement {
  const progress = useActivity(({ running }) => running.find((one) => one.progress)?.progress);
  const percent = progress?.total ? Math.min(100, Math.floor((100 * progress.done) / progress.total)) : undefined;
  return (
    <>
      <Progress
        w={120}
        size="sm"
        value={percent ?? 100}
        striped={percent === undefined}
        transitionDuration={0}
        aria-label="Progress"
      />
      <span className="truncate">
        {progress?.stage ?? 'Working'}… {percent !== undefined && `${percent}%`}
      </span>
      <Button variant="default" size="compact-xs" h={18} fz={11} onClick={cancelAll}>
        Cancel
      </Button>
    </>
  );
}
