import { type ReactElement, useRef } from 'react';
import classes from './controls.module.css';

interface DividerProps {
  label: string;
  /** Where the pane that it sizes lies. */
  side: 'left' | 'right' | 'bottom';
  size: number;
  range: [number, number];
  onResize(size: number): void;
}

const KEY_STEPS: Record<string, number> = { ArrowLeft: -20, ArrowUp: -20, ArrowRight: 20, ArrowDown: 20 };

/** The line between two panes, which can be dragged or moved with the arrow keys. */
export function Divider({ label, side, size, range: [least, most], onResize }: DividerProps): ReactElement {
  const grip = useRef({ at: 0, size });
  const axis = side === 'bottom' ? 'clientY' : 'clientX';
  const move = (from: number, by: number): void =>
    onResize(Math.max(least, Math.min(most, from + (side === 'left' ? by : -by))));
  return (
    <div
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={side === 'bottom' ? 'horizontal' : 'vertical'}
      aria-valuenow={size}
      aria-valuemin={least}
      aria-valuemax={most}
      className={classes.divider}
      style={{ cursor: side === 'bottom' ? 'row-resize' : 'col-resize' }}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        grip.current = { at: event[axis], size };
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) {
          move(grip.current.size, event[axis] - grip.current.at);
        }
      }}
      onKeyDown={({ key }) => key in KEY_STEPS && move(size, KEY_STEPS[key])}
    />
  );
}
