import { type ReactElement, useCallback, useMemo } from 'react';
import type { SequenceRow } from '../../../../app/kinds/sequences/queries.ts';
import { formatCount, formatShare } from '../../../../app/runtime/wording.ts';
import { type RecordColumn, RecordTable } from '../../../document/controls/RecordTable.tsx';
import { useDescription } from '../../../document/hooks.ts';
import { type Ask, useQuery } from '../../../document/useQuery.ts';
import { formatValue } from '../../../widgets/controls/values.ts';
import type { Sort } from '../../../widgets/table/VirtualTable.tsx';
import { useAlphabet } from '../letters/alphabet.ts';
import { Letters } from '../letters/Letters.tsx';

/** The sort keys that are not columns of the dataset. No column's name begins with a space. */
export const BY_NAME = ' name';
export const BY_MATCHES = ' matches';

const MOST_COLUMNS = 30;
const SHOWN_RESIDUES = 24;

interface SequenceListProps {
  records: Uint32Array | undefined;
  /** The motif's, in each record. */
  matches: Uint32Array | undefined;
  sort: Sort | undefined;
  onSort(sort: Sort | undefined): void;
}

/** A share that takes reading the whole file, so it is filled in after the rest. */
function useShareColumn(name: string, title: string, isWanted = true): RecordColumn<SequenceRow>[] {
  const column = useQuery('dataset.column', isWanted ? { name } : null).data;
  const cell = (_: SequenceRow, record: number): string => {
    if (column?.type !== 'number') return '…';
    return Number.isNaN(column.values[record]) ? formatValue(null) : formatShare(column.values[record]);
  };
  return isWanted ? [{ key: name, title, width: 60, align: 'right', sortable: true, cell }] : [];
}

export function SequenceList({ matches, ...table }: SequenceListProps): ReactElement {
  const { columns: all, labels, facts, noun } = useDescription();
  const isProtein = useAlphabet() === 'protein';
  const annotations = useMemo(() => {
    const others = all.slice(all.findIndex(({ name }) => name === 'ambiguous') + 1);
    const isLabel = ({ name }: { name: string }): number => Number(labels.includes(name));
    return others
      .filter(({ name }) => name !== 'description')
      .sort((a, b) => isLabel(b) - isLabel(a))
      .slice(0, MOST_COLUMNS);
  }, [all, labels]);
  const load = useCallback(
    (ask: Ask, records: number[], signal: AbortSignal) =>
      ask('sequences.rows', { records, columns: annotations.map(({ name }) => name) }, { signal }),
    [annotations],
  );

  const count = { align: 'right', sortable: true } as const;
  const columns: RecordColumn<SequenceRow>[] = [
    {
      key: BY_NAME,
      title: 'Name',
      width: noun === 'sequence' ? 130 : 200,
      grow: true,
      sortable: true,
      cell: ({ id }) => id,
    },
    {
      ...{ key: 'length', title: 'Length', width: Number(facts.longest) >= 1e6 ? 96 : 72, ...count },
      cell: ({ length }) => formatCount(length),
    },
    ...useShareColumn('gc', 'GC', !isProtein),
    ...useShareColumn('ambiguous', isProtein ? 'X' : 'N'),
    ...annotations.map(({ name, type }, i): RecordColumn<SequenceRow> => ({
      ...{ key: name, title: name, width: Math.max(type === 'number' ? 64 : 88, 7 * Math.min(name.length, 20) + 30) },
      ...(type === 'number' ? count : { sortable: true }),
      cell: ({ values }) => formatValue(values[i]),
    })),
    {
      ...{ key: ' residues', title: 'Begins', width: 200 },
      cell: ({ firstResidues }) => <Letters text={firstResidues.slice(0, SHOWN_RESIDUES)} />,
    },
  ];
  if (matches) {
    const cell = (_: SequenceRow, record: number): string => formatCount(matches[record]);
    columns.splice(1, 0, { key: BY_MATCHES, title: 'Matches', width: 82, ...count, cell });
  }
  if (all.some(({ name }) => name === 'description')) {
    const cell = ({ description }: SequenceRow): string => description;
    columns.push({ key: 'description', title: 'Description', width: 320, grow: true, sortable: true, cell });
  }
  return <RecordTable label="Sequences" {...table} {...{ columns, load }} />;
}
