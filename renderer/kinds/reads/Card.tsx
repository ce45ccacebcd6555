import type { ReactElement } from 'react';
import { useQuery } from '../../document/useQuery.ts';
import { placeOf } from './Detail.tsx';
import classes from './reads.module.css';

export function Card({ record }: { record: number }): ReactElement {
  const read = useQuery('reads.details', { record }).data;
  return (
    <div className={classes.card}>
      <span>{read && placeOf(read)}</span>
      <span className="truncate dimmed">{read?.cigar}</span>
      <span className="dimmed">{read && `MAPQ ${read.mapping_quality}`}</span>
    </div>
  );
}
