import { SegmentedControl } from '@mantine/core';
import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { counted } from '../../../app/runtime/wording.ts';
import type { Manifest } from '../../../app/steps/bundle/manifest.ts';
import { Await, Empty, Failure } from '../../document/controls/Message.tsx';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { act } from '../../host/connection.ts';
import { useAction, useAnswer } from '../../host/useAnswer.ts';
import { formatValue } from '../../widgets/controls/values.ts';
import { type TableColumn, VirtualTable } from '../../widgets/table/VirtualTable.tsx';
import { Tensors } from '../export/Tensors.tsx';
import classes from './bundle.module.css';

/** Two pages are held, so that the rows in view are there wherever they start. */
const PAGE = 100;

function SplitRows({ path, split, length }: { path: string; split: string; length: number }): ReactElement {
  const [start, setStart] = useState(0);
  const [current, setCurrent] = useState(0);
  const onRange = useCallback((first: number) => setStart(first - (first % PAGE)), []);
  const page = useAnswer(
    useCallback(
      async (signal: AbortSignal) => ({
        start,
        rows: await act('bundle.table', { path, split, start, count: 2 * PAGE }, { signal }),
      }),
      [path, split, start],
    ),
  );
  const tensors = useAction('bundle.row', { path, split, row: current });
  const { data } = page;
  const columns = useMemo(
    () =>
      Object.entries(data?.rows[0] ?? {}).map(([key, value]): TableColumn =>
        typeof value === 'number'
          ? { key, title: key, width: 110, align: 'right' }
          : { key, title: key, width: 130, grow: true },
      ),
    [data],
  );
  const cell = (row: number, { key }: TableColumn): string => {
    const values = data?.rows[row - data.start];
    return values ? formatValue(values[key]) : '';
  };
  return (
    <>
      <div className="fill">
        {page.error === undefined ? (
          <VirtualTable
            label={`Rows of ${split}`}
            rowCount={length}
            onPick={setCurrent}
            {...{ columns, cell, current, onRange }}
          />
        ) : (
          <Empty>
            <Failure message={page.error} retry={page.retry} />
          </Empty>
        )}
      </div>
      <section className={classes.row} aria-label="Tensors of the row" tabIndex={0}>
        <Await answer={tensors}>{(excerpts) => <Tensors excerpts={excerpts} />}</Await>
      </section>
    </>
  );
}

export function Rows({ path, manifest: { splits } }: { path: string; manifest: Manifest }): ReactElement {
  const names = Object.keys(splits).filter((name) => splits[name].rows > 0);
  const [split, setSplit] = useState(names.at(0));
  if (split === undefined) return <Empty>This bundle has no rows.</Empty>;
  const { rows, shards } = splits[split];
  return (
    <div className="fill">
      <div className="toolbar">
        <SegmentedControl
          aria-label="Split"
          data={names.map((name) => ({ value: name, label: <SplitTag name={name} /> }))}
          value={split}
          onChange={setSplit}
        />
        <span className="dimmed">
          {counted(rows, 'row')} in {counted(shards.length, 'shard')}
        </span>
      </div>
      <SplitRows key={split} path={path} split={split} length={rows} />
    </div>
  );
}
