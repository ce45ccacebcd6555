import { type ReactElement, useCallback, useMemo } from 'react';
import { Empty } from '../../../document/controls/Message.tsx';
import { type RecordColumn, RecordTable } from '../../../document/controls/RecordTable.tsx';
import { useDescription } from '../../../document/hooks.ts';
import type { Ask } from '../../../document/useQuery.ts';

interface Row {
  id: string;
  smiles: string;
}

/** The rows that are not molecules, each with its place in the file and what is wrong. */
export function UnreadableRows({ rows }: { rows: { index: number; reason: string }[] }): ReactElement {
  const { facts } = useDescription();
  const records = useMemo(() => Uint32Array.from(rows, ({ index }) => index), [rows]);
  const reasons = useMemo(() => new Map(rows.map(({ index, reason }) => [index, reason])), [rows]);
  const load = useCallback(async (ask: Ask, wanted: number[], signal: AbortSignal): Promise<Row[]> => {
    const ids = await ask('dataset.ids', { records: wanted }, { signal });
    const { smiles } = await ask('molecules.describe', { records: wanted }, { signal });
    return ids.map((id, i) => ({ id, smiles: smiles[i] }));
  }, []);
  if (rows.length === 0) return <Empty>Every row is a molecule that RDKit can read.</Empty>;

  const id: RecordColumn<Row> = { key: 'id', title: String(facts.idColumn), width: 110, cell: (row) => row.id };
  const smiles: RecordColumn<Row> = {
    key: 'smiles',
    title: 'As written',
    width: 140,
    grow: true,
    cell: (row) => row.smiles,
  };
  const columns: RecordColumn<Row>[] = [
    ...(facts.idColumn ? [id] : []),
    { key: 'reason', title: 'Reason', width: 380, cell: (_, record) => reasons.get(record) },
    ...(facts.smilesColumn ? [smiles] : []),
  ];
  return (
    <>
      <div className="toolbar dimmed">
        These rows keep their index and go into no split. Correct them in the file to use them.
      </div>
      <RecordTable label="Unreadable rows" {...{ columns, records, load }} />
    </>
  );
}
