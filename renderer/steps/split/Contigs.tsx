import { MultiSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { namesBoth } from '../../../app/steps/split/options.ts';
import { useActions, useRecipePart } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';

const fields = [
  { key: 'testContigs', label: 'Test contigs' },
  { key: 'validContigs', label: 'Valid contigs' },
] as const;

/** The contigs that are held out by name. */
export function Contigs(): ReactElement {
  const split = useRecipePart('split');
  const { edit } = useActions();
  const column = useQuery('dataset.column', { name: 'contig' }).data;
  const contigs = column?.type === 'category' ? column.categories : [];
  function choose(key: (typeof fields)[number]['key'], names: string[]): void {
    const change = { [key]: names.length > 0 ? names : undefined };
    edit('split', { ...change, folds: undefined, ...(namesBoth({ ...split, ...change }) && { fractions: undefined }) });
  }

  return (
    <>
      {fields.map(({ key, label }, i) => (
        <MultiSelect
          key={key}
          label={label}
          placeholder={split[key] ? undefined : 'any that give the size'}
          data={[...new Set([...contigs, ...(split[key] ?? [])])].filter(
            (name) => !split[fields[1 - i].key]?.includes(name),
          )}
          value={split[key] ?? []}
          onChange={(names) => choose(key, names)}
          limit={200}
          searchable
        />
      ))}
    </>
  );
}
