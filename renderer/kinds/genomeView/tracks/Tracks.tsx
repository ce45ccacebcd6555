import { type MouseEvent, type PointerEvent, type ReactElement, useRef, useState } from 'react';
import { panned, type Range, spanOf } from '../../../widgets/track/range.ts';
import { Strip } from '../../../widgets/track/Strip.tsx';
import { drawRuler, fillSpan } from '../../../widgets/track/surface.ts';
import { useSize } from '../../../widgets/track/useSize.ts';
import classes from '../genomeView.module.css';
import type { Navigation } from '../useNavigation.ts';
import { drawBaseline } from './drawDepth.ts';
import { type Backdrop, CLICK_SLACK, pointerAt, type Track } from './track.ts';

const RULER: Track = {
  label: 'Ruler',
  height: 19,
  draw(surface) {
    drawRuler(surface, { top: 2, height: 16 });
    drawBaseline(surface, 18);
  },
};

interface TracksProps {
  navigation: Navigation;
  tracks: Track[];
  backdrop?: Backdrop;
  onSelect?(range: Range): void;
}

/** The ruler, and under it the tracks, which scroll if they must. Dragging pans, and with Shift it selects a region. */
export function Tracks({ navigation, tracks, backdrop, onSelect }: TracksProps): ReactElement {
  const { locus, length, move, roll } = navigation;
  const [brush, setBrush] = useState<{ from: number; to: number }>();
  const brushed = brush && { start: Math.min(brush.from, brush.to), end: Math.max(brush.from, brush.to) };
  const pressedAt = useRef(0);
  const { ref, height } = useSize<HTMLDivElement>();
  const scrolls = height < tracks.reduce((sum, track) => sum + track.height, 0);
  const positionAt = (share: number): number =>
    Math.round(locus.start + Math.max(0, Math.min(1, share)) * spanOf(locus));

  function press({ shiftKey, clientX, nativeEvent, currentTarget }: PointerEvent<HTMLCanvasElement>): void {
    const position = positionAt(nativeEvent.offsetX / currentTarget.clientWidth);
    pressedAt.current = clientX;
    setBrush(shiftKey && onSelect ? { from: position, to: position } : undefined);
  }

  function click(track: Track, { clientX, nativeEvent, currentTarget }: MouseEvent): void {
    if (Math.abs(clientX - pressedAt.current) > CLICK_SLACK) return;
    track.pick?.(pointerAt(locus, nativeEvent.offsetX, nativeEvent.offsetY, currentTarget.clientWidth));
  }

  const stripOf = (track: Track, i?: number): ReactElement => (
    <Strip
      key={i}
      role="img"
      aria-label={track.label}
      data-track={i}
      range={locus}
      height={track.height}
      style={{ cursor: brush ? 'col-resize' : 'grab' }}
      draw={(surface) => {
        backdrop?.(surface, track.height);
        track.draw(surface);
        surface.context.fillStyle = `${surface.palette.selection}40`;
        if (brushed) fillSpan(surface, brushed.start, brushed.end, { top: 0, height: track.height });
      }}
      scrolls={scrolls && track !== RULER}
      onRoll={roll}
      onPointerDownCapture={press}
      onDrag={(at, by) =>
        brush ? setBrush({ ...brush, to: positionAt(at) }) : by && move((old) => panned(old, -by, length))
      }
      onPointerUp={() => {
        if (brushed && spanOf(brushed) > 0) onSelect?.(brushed);
        setBrush(undefined);
      }}
      onClick={(event) => click(track, event)}
    />
  );

  return (
    <>
      <div className={classes.ruler}>{stripOf(RULER)}</div>
      <div
        ref={ref}
        className={classes.tracks}
        data-scrolls={scrolls || undefined}
        role="group"
        aria-label="Tracks. Left and right pan, plus and minus zoom."
        tabIndex={0}
        onKeyDown={navigation.steer}
      >
        {tracks.map(stripOf)}
      </div>
    </>
  );
}
