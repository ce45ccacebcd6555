import { Group } from '@mantine/core';
import { type PointerEvent, type ReactElement, useRef } from 'react';
import * as z from 'zod';
import type { Filter } from '../../../app/dataset/filter.ts';
import type { NumberAxis } from '../../../app/document/window/histogram.ts';
import { useActions } from '../../document/hooks.ts';
import { splitColour, usePalette } from '../../widgets/colours.ts';
import { OptionField } from '../../widgets/controls/OptionField.tsx';
import { formatNumber } from '../../widgets/controls/values.ts';
import classes from './data.module.css';
import { type Bar, rangeOfBars } from './tally.ts';

const limit = z.number().optional();

interface NumberFilterProps {
  column: string;
  axis: NumberAxis;
  bars: Bar[];
  selected: number[] | undefined;
  filter: Filter | undefined;
}

/** A histogram stacked by split. Dragging across it, or typing its ends, keeps a range. */
export function NumberFilter({ column, axis, bars, selected, filter }: NumberFilterProps): ReactElement {
  const palette = usePalette();
  const { setFilter } = useActions();
  const anchor = useRef(0);
  const { min, max } = filter && !('values' in filter) ? filter : { min: undefined, max: undefined };
  const tallest = Math.max(...bars.map(({ total }) => total));
  const [low, high] = [axis.edges[0], axis.edges[bars.length]];
  const xOf = (value: number): number => (bars.length * (value - low)) / (high - low);
  const [left, right] = [
    xOf(min ?? low),
    max === undefined
      ? bars.length
      : xOf(axis.greatest.includes(max) ? axis.edges[axis.greatest.indexOf(max) + 1] : max),
  ];

  function keep(range: { min?: number; max?: number }): void {
    setFilter(column, range.min === undefined && range.max === undefined ? undefined : { column, ...range });
  }

  function barAt({ clientX, currentTarget }: PointerEvent): number {
    const box = currentTarget.getBoundingClientRect();
    return Math.max(0, Math.min(bars.length - 1, Math.floor((bars.length * (clientX - box.left)) / box.width)));
  }

  return (
    <>
      <svg
        role="img"
        aria-label={`Histogram of ${column}`}
        className={classes.histogram}
        viewBox={`0 0 ${bars.length} 1`}
        preserveAspectRatio="none"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          anchor.current = barAt(event);
        }}
        onPointerMove={(event) => {
          if (event.currentTarget.hasPointerCapture(event.pointerId))
            keep(rangeOfBars(axis, anchor.current, barAt(event)));
        }}
      >
        {filter && <rect x={left} width={Math.max(0, right - left)} height={1} fill="var(--selected)" />}
        {bars.map(({ total, parts }, bar) => {
          // A rare value must not vanish beside a common one.
          const unit = Math.max(total / tallest, 0.03) / total;
          let top = 1;
          return (
            <g key={bar}>
              <title>{`${formatNumber(axis.edges[bar])} up to ${formatNumber(axis.edges[bar + 1])}: ${formatNumber(total)}`}</title>
              {parts.map(({ name, count }) => (
                <rect
                  key={name ?? ''}
                  x={bar + 0.06}
                  y={(top -= count * unit)}
                  width={0.88}
                  height={count * unit}
                  fill={splitColour(palette, name)}
                />
              ))}
              {selected && selected[bar] > 0 && (
                <rect
                  x={bar + 0.3}
                  y={1 - Math.max(0.08, selected[bar] * unit)}
                  width={0.4}
                  height={1}
                  fill={palette.text}
                />
              )}
            </g>
          );
        })}
      </svg>
      <Group gap={40} mt={3} grow align="start" className={classes.range}>
        <OptionField
          name="min"
          label={`Least ${column}`}
          schema={limit}
          value={min}
          placeholder={formatNumber(low)}
          onChange={(value) => keep({ min: limit.parse(value), max })}
        />
        <OptionField
          name="max"
          label={`Greatest ${column}`}
          schema={limit}
          value={max}
          placeholder={formatNumber(axis.greatest[bars.length - 1])}
          onChange={(value) => keep({ min, max: limit.parse(value) })}
        />
      </Group>
    </>
  );
}
