import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { useActions, useRecipePart } from '../../../document/hooks.ts';
import { useAction } from '../../../host/useAnswer.ts';
import classes from '../reads.module.css';
import { describePart, NO_PART } from './part.ts';
import { useBrowsed } from './useIndexed.ts';

/** Says which part of a large source is open, and leads back to the choice. */
export function PartBar(): ReactElement | null {
  const part = describePart(useRecipePart('source'));
  const source = useBrowsed();
  const isLarge = useAction('reads.isLargeAndIndexed', part ? { source } : null).data;
  const { edit } = useActions();
  if (!isLarge) return null;
  return (
    <div className={classes.part}>
      <span className="truncate">Splitting {part}</span>
      <Button variant="default" size="compact-xs" onClick={() => edit('source', NO_PART)}>
        Choose another part
      </Button>
    </div>
  );
}
