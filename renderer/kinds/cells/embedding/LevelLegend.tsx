import { RangeSlider } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { type Levels, TOP_LEVEL } from '../../../../app/kinds/cells/explore/shades.ts';
import { counted } from '../../../../app/runtime/wording.ts';
import { useActions } from '../../../document/hooks.ts';
import { usePalette } from '../../../widgets/colours.ts';
import { formatNumber } from '../../../widgets/controls/values.ts';
import classes from '../cells.module.css';
import { ramps } from './colours.ts';
import { describeRange, histogramOf, maskOfLevels } from './levels.ts';

const BINS = 32;
const WHOLE_RANGE: [number, number] = [0, TOP_LEVEL];

/** The scale of a gene or a column of numbers, its histogram, and a range that selects. */
export function LevelLegend({ levels }: { levels: Levels }): ReactElement {
  const { title, low, high, clipped } = levels;
  const { scheme, unassigned } = usePalette();
  const { select } = useActions();
  const { heights, missing } = useMemo(() => histogramOf(levels, BINS), [levels]);
  const tallest = Math.max(1, ...heights);
  const [range, setRange] = useState(WHOLE_RANGE);
  const selectRange = (chosen: [number, number]): void => {
    const all = String(chosen) === String(WHOLE_RANGE);
    select(all ? undefined : maskOfLevels(levels, chosen), { label: `${title} ${describeRange(levels, chosen)}` });
  };
  return (
    <>
      <h3 className={classes.title}>{title}</h3>
      <div className={classes.histogram} role="img" aria-label={`Histogram of ${title}, on a square-root scale`}>
        {heights.map((height, bin) => (
          <span key={bin} style={{ height: `${100 * Math.sqrt(height / tallest)}%` }} />
        ))}
      </div>
      <div className={classes.ramp} style={{ background: `linear-gradient(to right, ${ramps[scheme].join()})` }} />
      <div className={classes.ends}>
        <span>{formatNumber(low)}</span> <span>{formatNumber(high) + (clipped ? '+' : '')}</span>
      </div>
      <RangeSlider
        size="xs"
        thumbSize={12}
        max={TOP_LEVEL}
        minRange={0}
        value={range}
        onChange={setRange}
        label={null}
        thumbFromLabel={`Least ${title} to select`}
        thumbToLabel={`Most ${title} to select`}
        onChangeEnd={selectRange}
      />
      <p className="dimmed">
        {range === WHOLE_RANGE ? 'Drag the ends to select cells by value.' : describeRange(levels, range)}
      </p>
      {missing > 0 && (
        <p className="split-tag">
          <span className="swatch" style={{ background: unassigned }} /> {counted(missing, 'cell')} with no value
        </p>
      )}
    </>
  );
}
