import { type ReactElement, useCallback, useMemo, useState } from 'react';
import type { ColumnInfo } from '../../../app/dataset/column.ts';
import type { RecordValues } from '../../../app/document/window/rows.ts';
import { formatValue } from '../../widgets/controls/values.ts';
import type { Sort } from '../../widgets/table/VirtualTable.tsx';
import { useDescription } from '../hooks.ts';
import type { Ask } from '../useQuery.ts';
import { type RecordColumn, RecordTable, useOrder } from './RecordTable.tsx';

const MOST_COLUMNS = 40;

/** The ids and columns of any kind's records. */
export function ColumnTable(): ReactElement {
  const [sort, onSort] = useState<Sort>();
  return (
    <SortedColumns
      label="Records"
      columns={useDescription().columns}
      records={useOrder(sort).data ?? undefined}
      {...{ sort, onSort }}
    />
  );
}

interface SortedColumnsProps {
  label: string;
  /** Memoise it. */
  columns: ColumnInfo[];
  idWidth?: number;
  records?: Uint32Array;
  sort?: Sort;
  onSort(sort: Sort | undefined): void;
}

/** The same, for a view that needs to know the order. */
export function SortedColumns({ columns: all, idWidth = 180, ...table }: SortedColumnsProps): ReactElement {
  const shown = useMemo(() => all.slice(0, MOST_COLUMNS), [all]);
  const load = useCallback(
    (ask: Ask, records: number[], signal: AbortSignal) =>
      ask('studio.rows', { records, columns: shown.map(({ name }) => name) }, { signal }),
    [shown],
  );
  const columns: RecordColumn<RecordValues>[] = [
    { key: ' id', title: 'ID', width: idWidth, grow: true, cell: ({ id }) => id },
    ...shown.map(({ name, type }, i): RecordColumn<RecordValues> => ({
      key: name,
      title: name,
      width: type === 'number' ? 100 : 140,
      align: type === 'number' ? 'right' : undefined,
      sortable: true,
      cell: ({ values }) => formatValue(values[i]),
    })),
  ];
  return <RecordTable {...table} {...{ columns, load }} />;
}
