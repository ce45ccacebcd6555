import type { ReactElement } from 'react';

/** Three tubes, filled unequally from one sample. */
export function Logo({ size }: { size: number }): ReactElement {
  const tube = (x: number, level: number, colour: string): ReactElement => (
    <>
      <path d={`M${x} 2h6v17a3 3 0 0 1-6 0z`} fill="var(--dropped)" opacity={0.45} />
      <path d={`M${x} ${level}h6V19a3 3 0 0 1-6 0z`} fill={colour} />
    </>
  );
  return (
    <svg width={size} height={size} viewBox="0 0 24 24" style={{ flex: 'none' }} aria-hidden>
      {tube(1, 5, 'var(--train)')}
      {tube(9, 14, 'var(--valid)')}
      {tube(17, 14, 'var(--test)')}
    </svg>
  );
}
