import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import type { Assignment } from '../../../../app/dataset/assignment.ts';
import type { Categories } from '../../../../app/kinds/cells/explore/shades.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { groupColumns } from '../../../../app/steps/split/options.ts';
import { Await, Empty } from '../../../document/controls/Message.tsx';
import { useActions, useDescription, useRecipePart, useSelection } from '../../../document/hooks.ts';
import { useSplitAnswer } from '../../../document/live.tsx';
import { useQuery } from '../../../document/useQuery.ts';
import { type PickMode, type Sort, type TableColumn, VirtualTable } from '../../../widgets/table/VirtualTable.tsx';
import { Choice } from '../embedding/Choice.tsx';
import { useExploring } from '../exploring.ts';
import { SplitBar } from './SplitBar.tsx';
import { selectionOf, tallies, type Tally } from './tally.ts';

/** The columns that can be tabled, and those that are: unless one is chosen, the groups or the label. */
function useTabled(): { names: string[]; rows?: string; within?: string } {
  const { columns, labels } = useDescription();
  const groupBy = groupColumns(useRecipePart('split')).at(0);
  const [chosen] = useExploring();
  const names = columns.filter(({ name, type }) => type !== 'number' || name === groupBy).map(({ name }) => name);
  const rows = [chosen.rows, groupBy, ...labels, ...names].find((name) => name && names.includes(name));
  return { names, rows, within: chosen.within === rows ? undefined : chosen.within };
}

export function CategoryControls(): ReactNode {
  const { names, rows, within } = useTabled();
  const [, explore] = useExploring();
  if (rows === undefined) return null;
  const others = names.filter((name) => name !== rows);
  return (
    <>
      <Choice label="Rows" names={names} value={rows} onChange={(name) => explore({ rows: name })} />
      <span className="dimmed">within</span>
      <Choice
        label="Within"
        none="all cells"
        names={others}
        value={within}
        onChange={(name) => explore({ within: name })}
      />
      <span className="dimmed">Select rows to hold them out.</span>
    </>
  );
}

/** How each category, or each category within another, divides among the splits. */
export function CategoryTable(): ReactElement {
  const { rows, within } = useTabled();
  const split = useSplitAnswer();
  const inner = useQuery('cells.categories', rows === undefined ? null : { column: rows });
  const outer = useQuery('cells.categories', within === undefined ? null : { column: within });
  if (rows === undefined) return <Empty>This file has no categories in obs.</Empty>;
  return (
    <Await answer={split}>
      {(assignment) => (
        <Await answer={outer.error === undefined ? inner : outer}>
          {(data) => (
            <Tallies key={`${data.column}/${outer.data?.column}`} rows={data} within={outer.data} split={assignment} />
          )}
        </Await>
      )}
    </Await>
  );
}

interface TallyColumn extends TableColumn {
  value?(tally: Tally): string | number;
}

function columnsOf(rows: Categories, within: Categories | undefined, names: string[]): TallyColumn[] {
  const text = (key: 'code' | 'outer', { column, names }: Categories): TallyColumn => ({
    ...{ key, title: column, width: 110, grow: true, sortable: true },
    value: (tally) => names[tally[key]] ?? 'missing',
  });
  const number = (title: string, value: (tally: Tally) => number): TallyColumn => ({
    ...{ key: title, title, width: 68, align: 'right', sortable: true, value },
  });
  return [
    ...(within ? [text('outer', within)] : []),
    text('code', rows),
    number('cells', ({ total }) => total),
    ...names.map((name, part) => number(name, ({ counts }) => counts[part])),
    { key: 'shares', title: 'shares', width: 90, grow: true },
  ];
}

function Tallies({ rows, within, split }: { rows: Categories; within?: Categories; split: Assignment }): ReactElement {
  const { select } = useActions();
  const selection = useSelection();
  const [sort, setSort] = useState<Sort>();
  const [picked, setPicked] = useState<{ mask: Uint8Array; ids: Set<number>; anchor: number; current: number }>();
  const counted = useMemo(() => tallies(rows, within, split), [rows, within, split]);
  const columns = useMemo(() => {
    const dropped = counted.some(({ counts }) => counts[split.names.length] > 0);
    return columnsOf(rows, within, dropped ? [...split.names, 'dropped'] : split.names);
  }, [rows, within, split, counted]);
  const ordered = useMemo(() => {
    const value = columns.find(({ key }) => key === sort?.key)?.value;
    const sign = sort?.descending ? -1 : 1;
    return value
      ? [...counted].sort((a, b) => sign * (Number(value(a) > value(b)) - Number(value(a) < value(b))))
      : counted;
  }, [counted, columns, sort]);

  const idOf = ({ code, outer }: Tally) => outer * rows.names.length + code;
  const own = picked?.mask === selection?.mask ? picked : undefined;
  function pick(row: number, mode: PickMode): void {
    const anchor = mode === 'extend' ? (own?.anchor ?? row) : row;
    const ids = new Set(mode === 'toggle' ? own?.ids : []);
    for (const tally of ordered.slice(Math.min(anchor, row), Math.max(anchor, row) + 1)) {
      if (!ids.delete(idOf(tally))) ids.add(idOf(tally));
    }
    const [mask, origin] = selectionOf(
      counted.filter((tally) => ids.has(idOf(tally))),
      rows,
      within,
    );
    setPicked({ mask, ids, anchor, current: row });
    select(ids.size > 0 ? mask : undefined, origin);
  }

  function cell(row: number, { value }: TallyColumn): ReactNode {
    const content = value?.(ordered[row]);
    if (content === undefined) return <SplitBar names={split.names} counts={ordered[row].counts} />;
    if (content === 0) return <span className="dimmed">0</span>;
    return typeof content === 'number' ? formatCount(content) : content;
  }

  return (
    <VirtualTable
      {...{ label: `${rows.column} against splits`, columns, cell, sort, rowCount: ordered.length }}
      onSort={setSort}
      current={picked?.current}
      onPick={pick}
      isSelected={(row) => own?.ids.has(idOf(ordered[row])) ?? false}
    />
  );
}
