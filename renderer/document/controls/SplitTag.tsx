import type { ReactElement } from 'react';
import { splitColour, splitNameOf, usePalette } from '../../widgets/colours.ts';
import { useSplit } from '../live.tsx';

/** A split's name after its colour. */
export function SplitTag({ name }: { name: string | undefined }): ReactElement {
  return (
    <span className="split-tag">
      <span className="swatch" style={{ background: splitColour(usePalette(), name) }} />
      {name ?? '…'}
    </span>
  );
}

export function RecordSplitTag({ record }: { record: number }): ReactElement {
  return <SplitTag name={splitNameOf(useSplit(), record)} />;
}
