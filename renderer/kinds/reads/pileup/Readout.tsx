import { type MouseEvent, type ReactElement, type ReactNode, useState } from 'react';
import classes from '../reads.module.css';
import type { Legend } from './colours.ts';

interface ReadoutProps {
  /** What lies at a share of the tracks' width. */
  describe(share: number): string | undefined;
  /** What to say while the pointer is elsewhere. */
  otherwise: string;
  legend: Legend;
  children: ReactNode;
}

/** A line under the tracks that follows the pointer. The state is its own, so that a movement draws no track again. */
export function Readout({ describe, otherwise, legend, children }: ReadoutProps): ReactElement {
  const [share, setShare] = useState<number>();
  const follow = ({ target, nativeEvent }: MouseEvent): void =>
    setShare(target instanceof HTMLCanvasElement ? nativeEvent.offsetX / target.clientWidth : undefined);
  const text = (share !== undefined && describe(share)) || otherwise;
  return (
    <>
      <div className="fill" onMouseMove={follow} onMouseLeave={() => setShare(undefined)}>
        {children}
      </div>
      <div className={classes.readout}>
        <span className="truncate" title={text} data-testid="pileup-readout">
          {text}
        </span>
        <ul aria-label="Colours of reads">
          {legend.slice(0, 7).map(({ name, colour }) => (
            <li key={name} className="split-tag">
              <span className="swatch" style={{ background: colour }} />
              {name}
            </li>
          ))}
        </ul>
      </div>
    </>
  );
}
