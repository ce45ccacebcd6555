import { Anchor, Checkbox, TextInput, UnstyledButton } from '@mantine/core';
import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { DROPPED, sizesOf } from '../../../../app/dataset/assignment.ts';
import type { Categories } from '../../../../app/kinds/cells/explore/shades.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { useActions, useRecipePart } from '../../../document/hooks.ts';
import { useSplit } from '../../../document/live.tsx';
import { SplitBar } from '../categories/SplitBar.tsx';
import { filterShowing, selectionOf, shownBy, tallies } from '../categories/tally.ts';
import classes from '../cells.module.css';

const MOST_ENTRIES = 40;

interface LegendProps {
  palette: readonly string[];
  onLight(code?: number): void;
}

interface EntryProps extends LegendProps {
  code: number;
  name: string;
  count: number;
  shown: boolean;
  onToggle(): void;
  onSelect(): void;
  children?: ReactNode;
}

function Entry({ code, name, count, shown, palette, onToggle, onSelect, onLight, children }: EntryProps): ReactElement {
  return (
    <li className={classes.entry}>
      <Checkbox aria-label={`Show ${name}`} color={palette[code]} autoContrast checked={shown} onChange={onToggle} />
      <UnstyledButton
        title={`Select ${name}`}
        onClick={onSelect}
        onPointerEnter={() => onLight(code)}
        onPointerLeave={() => onLight()}
      >
        <span className="truncate">{name}</span> <span className="dimmed">{formatCount(count)}</span>
        {children}
      </UnstyledButton>
    </li>
  );
}

/** Turning a split off only hides it. */
export function SplitLegend({
  hidden,
  onHide,
  ...legend
}: LegendProps & { hidden: number[]; onHide(codes: number[]): void }): ReactNode {
  const split = useSplit();
  const { select } = useActions();
  const sizes = useMemo(() => (split ? Object.entries(sizesOf(split)) : []), [split]);
  if (!split) return <p className="dimmed">No split yet.</p>;
  return (
    <>
      <h3 className="caption">Split</h3>
      <ul>
        {sizes.map(([name, count], part) => {
          const code = name === 'dropped' ? DROPPED : part;
          const shown = !hidden.includes(code);
          const onToggle = () => onHide(shown ? [...hidden, code] : hidden.filter((other) => other !== code));
          const onSelect = () =>
            select(
              split.split.map((own) => Number(own === code)),
              { label: name },
            );
          return count > 0 && <Entry key={name} {...{ ...legend, code, name, count, shown, onToggle, onSelect }} />;
        })}
      </ul>
    </>
  );
}

/** Turning a category off filters it out of every view and of the split. */
export function CategoryLegend({ categories, ...legend }: LegendProps & { categories: Categories }): ReactElement {
  const { column, names, counts } = categories;
  const split = useSplit();
  const { select, setFilter } = useActions();
  const [search, setSearch] = useState('');
  const divided = useMemo(() => split && tallies(categories, undefined, split), [categories, split]);
  const shown = shownBy(useRecipePart('filters'), categories);
  const show = (next: boolean[]) => setFilter(column, filterShowing(next, categories));
  const matching = [...names.keys()].filter((code) => (names[code] ?? '').toLowerCase().includes(search.toLowerCase()));
  return (
    <>
      <header>
        <h3 className="caption truncate">{column}</h3>
        {shown.includes(false) && (
          <Anchor component="button" size="xs" onClick={() => setFilter(column, undefined)}>
            Show all
          </Anchor>
        )}
      </header>
      {names.length > MOST_ENTRIES && (
        <TextInput
          aria-label={`Find in ${column}`}
          placeholder="Find"
          value={search}
          onChange={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      <ul>
        {matching.slice(0, MOST_ENTRIES).map((code) => (
          <Entry
            key={code}
            {...{ ...legend, code, name: names[code] ?? 'missing', count: counts[code], shown: shown[code] }}
            onToggle={() => show(shown.map((on, other) => on !== (other === code)))}
            onSelect={() => select(...selectionOf([{ code, outer: 0 }], categories))}
          >
            {split && divided && <SplitBar names={split.names} counts={divided[code].counts} />}
          </Entry>
        ))}
      </ul>
      {matching.length > MOST_ENTRIES && (
        <p className="dimmed">and {formatCount(matching.length - MOST_ENTRIES)} more</p>
      )}
      <p className="dimmed">Click a name to select it. Unticked cells are dropped from the split.</p>
    </>
  );
}
