import type { ReactElement } from 'react';
import { formatCount } from '../../../app/runtime/wording.ts';
import { useQuery } from '../../document/useQuery.ts';
import { unitOf, useAlphabet } from './letters/alphabet.ts';
import { Letters } from './letters/Letters.tsx';
import classes from './sequences.module.css';

/** A record's first residues and its length. */
export function Card({ record }: { record: number }): ReactElement {
  const row = useQuery('sequences.rows', { records: [record] }).data?.[0];
  const unit = unitOf(useAlphabet());
  return (
    <div className={classes.card}>
      {row?.firstResidues.match(/.{1,16}/g)?.map((text, i) => (
        <Letters key={i} text={text} />
      ))}
      <span className="dimmed">{row && `${formatCount(row.length)} ${unit}`}</span>
    </div>
  );
}
