import type { ComponentProps, ReactElement } from 'react';
import { Boundary } from '../document/controls/Boundary.tsx';
import classes from './shell.module.css';

/** One of several views that share a place. */
export function Layer({ shown, children, ...div }: { shown: boolean } & ComponentProps<'div'>): ReactElement {
  return (
    <div className={classes.layer} inert={!shown} {...div}>
      <Boundary>{children}</Boundary>
    </div>
  );
}
