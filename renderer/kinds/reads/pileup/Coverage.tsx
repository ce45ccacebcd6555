import { type PointerEvent, type ReactElement, useState } from 'react';
import { panned, type Range, spanOf } from '../../../widgets/track/range.ts';
import { Strip } from '../../../widgets/track/Strip.tsx';
import { drawRuler, fillSpan, type Surface } from '../../../widgets/track/surface.ts';
import { formatDepth } from './depth.ts';
import { drawBases, drawDepth, drawLabel, drawVariants } from './drawDepth.ts';
import type { Navigation } from './useNavigation.ts';
import type { Tracks } from './useTracks.ts';

const RULER = { top: 2, height: 16 };
const DEPTH = { top: 21, height: 56 };
const BASES = { top: 78, height: 16 };
const THINNED = { top: 94, height: 3 };
const HEIGHT = 98;

/** In a wider view, chance disagreements at low depth would paint over the splits. */
const WIDEST_WITH_VARIANTS = 30_000;

interface CoverageProps {
  navigation: Navigation;
  tracks: Tracks;
  onSelect?(range: Range): void;
}

/** The ruler, the depth and the reference. Dragging pans, and with Shift it selects the reads of a region. */
export function Coverage({ navigation, tracks: { depth, pileup }, onSelect }: CoverageProps): ReactElement {
  const { locus, length, move, roll } = navigation;
  const [brush, setBrush] = useState<{ from: number; to: number }>();
  const brushed = brush && { start: Math.min(brush.from, brush.to), end: Math.max(brush.from, brush.to) };
  const positionAt = (share: number): number =>
    Math.round(locus.start + Math.max(0, Math.min(1, share)) * spanOf(locus));

  function draw(surface: Surface): void {
    const { context, palette, width } = surface;
    drawRuler(surface, RULER);
    context.fillStyle = palette.line;
    for (const top of [RULER.top + RULER.height, DEPTH.top + DEPTH.height]) context.fillRect(0, top, width, 1);
    if (depth) {
      const scale = drawDepth(surface, depth, DEPTH, 0.6);
      if (pileup && spanOf(locus) <= WIDEST_WITH_VARIANTS) drawVariants(surface, pileup, DEPTH, scale);
      drawLabel(
        surface,
        `${formatDepth(scale)}×${depth.estimated ? ', estimated from the index' : ''}`,
        0,
        DEPTH.top - 2,
      );
    }
    if (pileup) {
      const drawn = drawBases(surface, pileup, BASES);
      const name = pileup.fromReference ? 'Reference' : 'Reference, inferred from the reads';
      if (!drawn) drawLabel(surface, `${name}: zoom in to see its bases`, 0, BASES.top + 2);
      else if (!pileup.fromReference) drawLabel(surface, name, 0, BASES.top - 13);
      context.fillStyle = palette.text;
      for (let i = 0; i < pileup.thinned.length; i += 2)
        fillSpan(surface, pileup.thinned[i], pileup.thinned[i + 1], THINNED);
    }
    context.fillStyle = `${palette.selection}40`;
    if (brushed) fillSpan(surface, brushed.start, brushed.end, { top: 0, height: HEIGHT });
  }

  function startBrush({ shiftKey, nativeEvent, currentTarget }: PointerEvent<HTMLCanvasElement>): void {
    const position = positionAt(nativeEvent.offsetX / currentTarget.clientWidth);
    setBrush(shiftKey && onSelect ? { from: position, to: position } : undefined);
  }

  return (
    <Strip
      role="img"
      aria-label="Coverage, stacked by split"
      range={locus}
      height={HEIGHT}
      style={{ cursor: brush ? 'col-resize' : 'grab' }}
      draw={draw}
      onRoll={roll}
      onPointerDownCapture={startBrush}
      onDrag={(at, by) =>
        brush ? setBrush({ ...brush, to: positionAt(at) }) : by && move((old) => panned(old, -by, length))
      }
      onPointerUp={() => {
        if (brushed && spanOf(brushed) > 0) onSelect?.(brushed);
        setBrush(undefined);
      }}
    />
  );
}
