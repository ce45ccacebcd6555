import { Checkbox, Group, Text, UnstyledButton } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Filter } from '../../../app/dataset/filter.ts';
import type { Binning, CategoryAxis } from '../../../app/document/window/histogram.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { useActions, useSelection } from '../../document/hooks.ts';
import { splitColour, usePalette } from '../../widgets/colours.ts';
import { formatNumber } from '../../widgets/controls/values.ts';
import classes from './data.module.css';
import { type Bar, isCutShort, keeps, recordsInBars } from './tally.ts';

interface CategoryFilterProps {
  column: string;
  binning: Binning;
  axis: CategoryAxis;
  bars: Bar[];
  selected: number[] | undefined;
  filter: Filter | undefined;
}

/** A column's values, each stacked by split. The box keeps or drops a value, and the name selects its records. */
export function CategoryFilter({ column, binning, axis, bars, selected, filter }: CategoryFilterProps): ReactElement {
  const palette = usePalette();
  const { setFilter, select } = useActions();
  const where = useSelection()?.where;
  const chosen = where?.column === column && !where.within ? where.values : [];
  const { values } = axis;
  const longest = Math.max(...bars.map(({ total }) => total));
  // A filter lists what it keeps, so one made from part of the values would drop all the others unseen.
  const cutShort = isCutShort(axis);

  const shown = (value: string): string => (axis.numeric ? formatNumber(Number(value)) : value);

  function toggle(toggled: string | null): void {
    const kept = values.filter((value) => keeps(filter, value) !== (value === toggled));
    setFilter(column, kept.length === values.length ? undefined : { column, values: kept });
  }

  function pick(value: string | null, adding: boolean): void {
    if (value === null) return select(recordsInBars(binning, [values.length - 1]), { label: `no ${column}` });
    const others = adding ? chosen.filter((other) => other !== value) : [];
    const wanted = chosen.includes(value) && (adding || chosen.length === 1) ? others : [...others, value];
    const mask = recordsInBars(
      binning,
      wanted.map((one) => values.indexOf(one)),
    );
    select(mask, { label: `${column} = ${wanted.join(', ')}`, where: { column, values: wanted } });
  }

  return (
    <div className={classes.categories}>
      {values.map((value, bar) => (
        <Group key={bar} gap={3} wrap="nowrap">
          {!cutShort && (
            <Checkbox
              size="13px"
              color="gray.6"
              aria-label={`Keep ${column} ${value ?? 'missing'}`}
              checked={keeps(filter, value)}
              onChange={() => toggle(value)}
            />
          )}
          <UnstyledButton
            className={classes.category}
            title={`Select ${value ?? 'missing values'}`}
            aria-pressed={value !== null && chosen.includes(value)}
            onClick={({ ctrlKey, metaKey, shiftKey }) => pick(value, ctrlKey || metaKey || shiftKey)}
          >
            <span className="truncate">{value === null ? <i>missing</i> : shown(value)}</span>
            <span>
              <span className={classes.stack}>
                {bars[bar].parts.map(({ name, count }) => (
                  <span
                    key={name ?? ''}
                    style={{ width: `${(100 * count) / longest}%`, background: splitColour(palette, name) }}
                  />
                ))}
              </span>
              {selected && (
                <span className={classes.selected} style={{ width: `${(100 * selected[bar]) / longest}%` }} />
              )}
            </span>
            <Text span inherit c="dimmed" ta="right" w={`${formatCount(longest).length}ch`}>
              {formatCount(bars[bar].total)}
            </Text>
          </UnstyledButton>
        </Group>
      ))}
      {cutShort && (
        <Text size="xs" c="dimmed">
          These are the commonest of {formatCount(axis.distinct)} values, which is too many to filter by. Select values
          and exclude them.
        </Text>
      )}
    </div>
  );
}
