import { type MouseEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { formatCount } from '../../../app/runtime/wording.ts';
import type { Excerpt } from '../../../app/steps/bundle/reading/excerpt.ts';
import { usePalette } from '../../widgets/colours.ts';
import classes from './export.module.css';
import { describeCell, formatExact, heatmapOf, isWrittenOut, shadeOf } from './heatmap.ts';

function Heading({ excerpt: { name, dtype, shape } }: { excerpt: Excerpt }): ReactElement {
  return (
    <span className={classes.heading}>
      <code>{name}</code>{' '}
      <span className="dimmed">
        {dtype} {shape.length > 0 && `[${shape.join(', ')}]`}
      </span>
    </span>
  );
}

function Written({ excerpt }: { excerpt: Excerpt }): ReactElement {
  return (
    <div className={classes.written}>
      <Heading excerpt={excerpt} />
      {excerpt.lines[0]?.map((value, column) => (
        <span key={column} className={classes.value} title={excerpt.columnNames?.[column]}>
          {formatExact(value)}
        </span>
      ))}
    </div>
  );
}

function Drawn({ excerpt }: { excerpt: Excerpt }): ReactElement {
  const palette = usePalette();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<[line: number, column: number]>();
  const { lines, columns, cell, peak, nonZero } = useMemo(() => heatmapOf(excerpt), [excerpt]);

  useEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    pen.reset();
    lines.forEach((values, line) =>
      values.forEach((value, column) => {
        const finite = Number.isFinite(value);
        pen.globalAlpha = finite ? shadeOf(value, peak) || 0.5 : 1;
        pen.fillStyle = !finite
          ? palette.valid
          : value === 0
            ? palette.line
            : value < 0
              ? palette.test
              : palette.selection;
        pen.fillRect(column * cell, line * cell, cell - 1, cell - 1);
      }),
    );
  }, [lines, cell, peak, palette]);

  const point = ({ nativeEvent: { offsetX, offsetY } }: MouseEvent): void =>
    setPointed([Math.floor(offsetY / cell), Math.floor(offsetX / cell)]);
  const summary = `${excerpt.cut ? 'the start only: ' : ''}${formatCount(nonZero)} not zero, up to ${formatExact(peak)}`;
  const letters = excerpt.lineNames?.every((name) => name.length === 1) && cell > 8 ? excerpt.lineNames : [];
  return (
    <div>
      <div className={classes.written}>
        <Heading excerpt={excerpt} />
        <span className="dimmed">{(pointed && describeCell(excerpt, ...pointed)) ?? summary}</span>
      </div>
      <div className={classes.heatmap} tabIndex={0} role="img" aria-label={`${excerpt.name}: ${summary}`}>
        <div style={{ lineHeight: `${cell}px` }}>
          {letters.map((letter) => (
            <div key={letter}>{letter}</div>
          ))}
        </div>
        <canvas
          ref={canvas}
          width={columns * cell}
          height={lines.length * cell}
          onMouseMove={point}
          onMouseLeave={() => setPointed(undefined)}
        />
      </div>
    </div>
  );
}

/** One row of a bundle. Short tensors are written out, and long ones drawn, with each value under the pointer. */
export function Tensors({ excerpts }: { excerpts: Excerpt[] }): ReactElement {
  return (
    <div className={classes.tensors}>
      <div className={classes.short}>
        {excerpts.filter(isWrittenOut).map((excerpt) => (
          <Written key={excerpt.name} excerpt={excerpt} />
        ))}
      </div>
      {excerpts.map((excerpt) => !isWrittenOut(excerpt) && <Drawn key={excerpt.name} excerpt={excerpt} />)}
    </div>
  );
}
