import type { ReactElement } from 'react';
import { useSelectRegion } from '../../genomeView/useSelectRegion.ts';
import { IndexedPileup } from './IndexedPileup.tsx';
import { PartBar } from './PartBar.tsx';

/** The records are contigs or blocks, so reads are still fetched through the indexes. */
export function Streamed(): ReactElement {
  return (
    <>
      <PartBar />
      <IndexedPileup onSelect={useSelectRegion('reads.within')} />
    </>
  );
}
