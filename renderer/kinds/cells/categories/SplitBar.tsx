import type { ReactElement } from 'react';
import { splitColour, usePalette } from '../../../widgets/colours.ts';
import classes from '../cells.module.css';

/** How some cells divide among the splits. `counts` ends with the dropped cells. */
export function SplitBar({ names, counts }: { names: readonly string[]; counts: readonly number[] }): ReactElement {
  const palette = usePalette();
  return (
    <span className={classes.bar} aria-hidden>
      {counts.map((count, part) => (
        <span key={part} style={{ flexGrow: count, background: splitColour(palette, names[part] ?? 'dropped') }} />
      ))}
    </span>
  );
}
