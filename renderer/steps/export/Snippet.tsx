import { Button, CopyButton, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import classes from './export.module.css';

/** Lines to paste somewhere else. */
export function Snippet({ title, lines }: { title: string; lines: string[] }): ReactElement {
  const text = lines.join('\n');
  return (
    <div>
      <Group justify="space-between" mb={4}>
        <p className="caption">{title}</p>
        <CopyButton value={text}>
          {({ copied, copy }) => (
            <Button variant="default" size="compact-xs" onClick={copy}>
              {copied ? 'Copied' : 'Copy'}
            </Button>
          )}
        </CopyButton>
      </Group>
      <pre className={classes.snippet}>{text}</pre>
    </div>
  );
}
