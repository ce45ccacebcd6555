import { type KeyboardEvent, type MouseEvent, type ReactElement, useMemo, useRef, useState } from 'react';
import type { PileReads, Pileup } from '../../../../app/kinds/genomeView/pileup.ts';
import { listed } from '../../../../app/runtime/wording.ts';
import { panned, zoomed } from '../../../widgets/track/range.ts';
import { Strip } from '../../../widgets/track/Strip.tsx';
import type { Surface } from '../../../widgets/track/surface.ts';
import { useSize } from '../../../widgets/track/useSize.ts';
import { useDisplay } from '../display.ts';
import classes from '../genomeView.module.css';
import { type Backdrop, CLICK_SLACK, pointerAt } from '../tracks/track.ts';
import type { Navigation } from '../useNavigation.ts';
import { drawBands, LABEL_HEIGHT } from './drawBands.ts';
import { drawReads } from './drawReads.ts';
import { layOut, readAt, stepFrom } from './layout.ts';

const ROW = 13;
const THIN_ROW = 4;

/** Which of the pileup's records stand out. */
export interface Marking {
  focused?: number;
  /** Filtered out, or outside the selection. */
  isFaded?(record: number): boolean;
  onFocus?(record: number | undefined): void;
}

export interface ReadsProps extends Marking {
  navigation: Navigation;
  pileup?: Pileup;
  backdrop?: Backdrop;
  colourOf(reads: PileReads, read: number): string;
}

/** The packed reads, with a band for each of several files. Only the rows in view are drawn. */
export function Reads({ navigation, pileup, backdrop, colourOf, focused, isFaded, onFocus }: ReadsProps): ReactElement {
  const { locus, length, move, roll, steer } = navigation;
  const [{ pairs, clips, squished }] = useDisplay();
  const { ref, height } = useSize<HTMLDivElement>();
  const [scroll, setScroll] = useState(0);
  const pressed = useRef({ x: 0, y: 0, scroll: 0 });
  const rowHeight = squished ? THIN_ROW : ROW;
  const layout = useMemo(() => {
    if (!pileup) return undefined;
    const bands = { count: pileup.files.length, labelRows: Math.ceil(LABEL_HEIGHT / rowHeight) };
    return layOut(pileup.reads, { pairs, clips }, Math.max(2, (pileup.end - pileup.start) / 1000), bands);
  }, [pileup, pairs, clips, rowHeight]);

  function draw(surface: Surface): void {
    backdrop?.(surface, height);
    if (!pileup || !layout) return;
    const { reads } = pileup;
    drawReads(surface, {
      reads,
      layout,
      pairs,
      clips,
      rowHeight,
      scroll,
      height,
      focused,
      colourOf: (read) => colourOf(reads, read),
      isFaded: (read) => isFaded?.(reads.record[read]) ?? false,
    });
    drawBands(
      surface,
      pileup.files,
      layout.bands.map((row) => row * rowHeight - scroll),
      height,
    );
  }

  function onClick({ clientX, clientY, nativeEvent, currentTarget }: MouseEvent<HTMLCanvasElement>): void {
    if (!layout || Math.hypot(clientX - pressed.current.x, clientY - pressed.current.y) > CLICK_SLACK) return;
    const { position, y, perPixel } = pointerAt(
      locus,
      nativeEvent.offsetX,
      nativeEvent.offsetY,
      currentTarget.clientWidth,
    );
    const read = readAt(layout, Math.floor((y + scroll - 1) / rowHeight), position, CLICK_SLACK * perPixel);
    if (read !== undefined) onFocus?.(pileup?.reads.record[read]);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { n: 1, p: -1 }[event.key];
    steer(event);
    if (!step || !onFocus || !pileup || !layout || event.ctrlKey || event.metaKey) return;
    const read = stepFrom(pileup.reads, locus, focused, step);
    if (read === undefined) return;
    onFocus(pileup.reads.record[read]);
    const top = layout.row[read] * rowHeight;
    if (top < scroll || top + rowHeight > scroll + height) ref.current?.scrollTo({ top: top - height / 2 });
  }

  return (
    <div ref={ref} className={classes.rows} onScroll={({ currentTarget }) => setScroll(currentTarget.scrollTop)}>
      <div style={{ height: Math.max(height, (layout?.rows ?? 0) * rowHeight + 4) }}>
        <Strip
          role="application"
          aria-label={`Reads. Left and right pan, plus and minus zoom${onFocus ? ', N and P choose the next and previous read' : ''}.`}
          tabIndex={0}
          aria-description={layout?.bands.length ? `A band for each of ${listed(pileup?.files ?? [])}` : undefined}
          data-rows={layout?.rows}
          range={locus}
          height={Math.floor(height)}
          style={{ position: 'sticky', top: 0 }}
          scrolls
          draw={draw}
          onRoll={roll}
          onDrag={(_, by) => by && move((old) => panned(old, -by, length))}
          onPointerDownCapture={({ clientX, clientY }) => (pressed.current = { x: clientX, y: clientY, scroll })}
          onPointerMoveCapture={({ currentTarget, pointerId, clientY }) => {
            const { y, scroll: from } = pressed.current;
            if (currentTarget.hasPointerCapture(pointerId)) ref.current?.scrollTo({ top: from + y - clientY });
          }}
          onClick={onClick}
          onDoubleClick={({ nativeEvent, currentTarget }) =>
            move((old) => zoomed(old, 1 / 3, nativeEvent.offsetX / currentTarget.clientWidth, length))
          }
          onKeyDown={onKeyDown}
        />
      </div>
    </div>
  );
}
