import { useDebouncedValue } from '@mantine/hooks';
import type { ReactElement } from 'react';
import { RecordSplitTag } from '../../../document/controls/SplitTag.tsx';
import { useDescription } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { formatValue } from '../../../widgets/controls/values.ts';
import classes from '../cells.module.css';
import type { Shading } from './useShading.ts';

const REST_MS = 60;

/** The cell under the pointer. Its name and labels are asked for once the pointer rests. */
export function CellTip({
  cell,
  categories,
  levels,
}: { cell: number } & Pick<Shading, 'categories' | 'levels'>): ReactElement {
  const columns = useDescription().labels.filter((name) => name !== categories?.column);
  const [rested] = useDebouncedValue(cell, REST_MS);
  const answer = useQuery('studio.rows', { records: [rested], columns });
  const row = rested === cell && !answer.loading ? answer.data?.at(0) : undefined;
  const facts = columns.map((name, i) => [name, row ? formatValue(row.values[i]) : '…']);
  if (categories) facts.push([categories.column, formatValue(categories.names[categories.codes[cell]])]);
  if (levels) facts.push([levels.title, formatValue(Number.isNaN(levels.values[cell]) ? null : levels.values[cell])]);
  return (
    <div className={classes.tip}>
      <b className="truncate">{row?.id ?? '…'}</b>
      <RecordSplitTag record={cell} />
      {facts.map(([name, value], i) => (
        <span key={i} className="truncate">
          <span className="dimmed">{name}</span> {value}
        </span>
      ))}
    </div>
  );
}
