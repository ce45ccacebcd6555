import { Group, UnstyledButton } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import type { RecordInSplit } from '../../../app/steps/audit/findings.ts';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions } from '../../document/hooks.ts';
import { useKindView } from '../../document/kindView.ts';
import classes from './record.module.css';

interface RecordCardProps {
  record: RecordInSplit;
  /** Leaves the kind's picture out. */
  plain?: boolean;
  leaks?: boolean;
  /** Beside the split's name. */
  children?: ReactNode;
}

/** A record at a glance. Clicking it shows the record. */
export function RecordCard({ record, plain, leaks, children }: RecordCardProps): ReactElement {
  const { Card } = useKindView();
  const { focus } = useActions();
  return (
    <UnstyledButton className={classes.card} data-leaks={leaks || undefined} onClick={() => focus(record.index)}>
      {Card && !plain && <Card record={record.index} />}
      <div className="truncate" title={record.id}>
        {record.id}
      </div>
      <Group justify="space-between" gap={4} wrap="nowrap">
        <SplitTag name={record.split} />
        {children}
      </Group>
    </UnstyledButton>
  );
}
