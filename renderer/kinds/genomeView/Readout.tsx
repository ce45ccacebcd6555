import { type MouseEvent, type ReactElement, type ReactNode, useState } from 'react';
import type { Range } from '../../widgets/track/range.ts';
import type { Legend } from './colours.ts';
import classes from './genomeView.module.css';
import { type Pointer, pointerAt } from './tracks/track.ts';

interface ReadoutProps {
  range: Range;
  /** What lies under the pointer. `track` is the number of the one that it is on, if it is on one. */
  describe(pointer: Pointer, track: number | undefined): string | undefined;
  /** What to say while the pointer is elsewhere. */
  otherwise: string;
  legend: Legend;
  children: ReactNode;
}

/** A line under the tracks that follows the pointer. The state is its own, so that a movement draws no track again. */
export function Readout({ range, describe, otherwise, legend, children }: ReadoutProps): ReactElement {
  const [at, setAt] = useState<{ x: number; y: number; width: number; track?: number }>();
  function follow({ target, nativeEvent }: MouseEvent): void {
    if (!(target instanceof HTMLCanvasElement)) return setAt(undefined);
    const { track } = target.dataset;
    setAt({
      x: nativeEvent.offsetX,
      y: nativeEvent.offsetY,
      width: target.clientWidth,
      track: track ? Number(track) : undefined,
    });
  }
  const text = (at && describe(pointerAt(range, at.x, at.y, at.width), at.track)) || otherwise;
  return (
    <>
      <div className="fill" onMouseMove={follow} onMouseLeave={() => setAt(undefined)}>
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
