import { type ReactElement, useCallback, useMemo, useState } from 'react';
import type { RecordValues } from '../../../app/document/window/rows.ts';
import { formatValue } from '../../widgets/controls/values.ts';
import type { Sort } from '../../widgets/table/VirtualTable.tsx';
import { useDescription } from '../hooks.ts';
import type { Ask } from '../useQuery.ts';
import { type RecordColumn, RecordTable, useOrder } from './RecordTable.tsx';

const MOST_COLUMNS = 40;

/** The ids and columns of any kind's records. */
export function ColumnTable(): ReactElement {
  const description = useDescription();
  const [sort, setSort] = useState<Sort>();
  const shown = useMemo(() => description.columns.slice(0, MOST_COLUMNS), [description]);
  const load = useCallback(
    (ask: Ask, records: number[], signal: AbortSignal) =>
      ask('studio.rows', { records, columns: shown.map(({ name }) => name) }, { signal }),
    [shown],
  );
  const columns: RecordColumn<RecordValues>[] = [
    { key: ' id', title: 'ID', width: 180, grow: true, cell: ({ id }) => id },
    ...shown.map(({ name, type }, i): RecordColumn<RecordValues> => ({
      key: name,
      title: name,
      width: type === 'number' ? 100 : 140,
      align: type === 'number' ? 'right' : undefined,
      sortable: true,
      cell: ({ values }) => formatValue(values[i]),
    })),
  ];
  const records = useOrder(sort).data ?? undefined;
  return <RecordTable label="Records" {...{ columns, records, load, sort }} onSort={setSort} />;
}
