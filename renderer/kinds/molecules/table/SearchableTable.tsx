import { Button, CloseButton, Loader, NativeSelect, NumberInput, TextInput } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactElement, useMemo, useState } from 'react';
import { counted } from '../../../../app/runtime/wording.ts';
import { Failure } from '../../../document/controls/Message.tsx';
import { useActions } from '../../../document/hooks.ts';
import { usePassing } from '../../../document/live.tsx';
import { countOf } from '../../../document/selection.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { type Exploring, useExploring } from '../exploring.ts';
import { reaching } from './listing.ts';
import { MoleculeTable } from './MoleculeTable.tsx';

/** Half a pattern is rarely valid, so a search starts on Enter. */
function QueryField({
  mode,
  query,
  onSearch,
}: Pick<Exploring, 'mode' | 'query'> & { onSearch(query: string): void }): ReactElement {
  const [typed, setTyped] = useState({ over: query, text: query });
  const text = typed.over === query ? typed.text : query;
  const search = (wanted: string): void => {
    setTyped({ over: wanted, text: wanted });
    onSearch(wanted);
  };
  return (
    <TextInput
      aria-label="Structure to search for"
      placeholder={mode === 'substructure' ? 'SMILES or SMARTS, then Enter' : 'SMILES, then Enter'}
      flex="1 1 150px"
      maxLength={5000}
      spellCheck={false}
      value={text}
      leftSection={<IconSearch size={13} aria-hidden />}
      rightSection={text && <CloseButton size="xs" aria-label="Clear the search" onClick={() => search('')} />}
      onChange={({ target }) => (target.value === '' ? search('') : setTyped({ over: query, text: target.value }))}
      onKeyDown={({ key }) => key === 'Enter' && search(text.trim())}
    />
  );
}

/** All molecules, or those that hold a substructure or resemble a molecule. */
export function SearchableTable(): ReactElement {
  const [{ mode, query, least }, explore] = useExploring();
  const { select } = useActions();
  const passing = usePassing();
  const matches = useQuery('molecules.substructure', query && mode === 'substructure' ? { pattern: query } : null);
  const similar = useQuery('molecules.similar', query && mode === 'similarity' ? { smiles: query } : null);
  const { error, loading } = mode === 'substructure' ? matches : similar;
  const failed = error !== undefined;
  const similarities = failed ? undefined : similar.data;
  const found = failed ? undefined : matches.data;
  const mask = useMemo(() => {
    const hits = similarities ? reaching(similarities, least) : found?.mask;
    return passing ? hits?.map((hit, record) => hit & passing[record]) : hits;
  }, [similarities, least, found, passing]);
  const count = useMemo(() => mask && countOf(mask), [mask]);

  return (
    <>
      <div className="toolbar" role="search">
        <NativeSelect
          aria-label="Search by"
          data={[
            { value: 'substructure', label: 'Contains' },
            { value: 'similarity', label: 'Similar to' },
          ]}
          value={mode}
          onChange={({ target }) => explore({ mode: target.value as Exploring['mode'] })}
        />
        <QueryField {...{ mode, query }} onSearch={(wanted) => explore({ query: wanted })} />
        {mode === 'similarity' && (
          <NumberInput
            aria-label="Least Tanimoto similarity"
            leftSection="≥"
            {...{ w: 70, min: 0, max: 1, step: 0.05, hideControls: true }}
            defaultValue={least}
            onValueChange={({ floatValue }) => explore({ least: floatValue ?? 0 })}
          />
        )}
        {loading && <Loader size={14} color="gray" role="status" aria-label="Searching" />}
        {!loading && count !== undefined && (
          <>
            <span role="status">
              {counted(count, 'match', 'matches')}
              {found?.notation === 'SMARTS' && <span className="dimmed"> (as SMARTS)</span>}
            </span>
            <Button
              variant="default"
              size="compact-xs"
              disabled={count === 0}
              onClick={() => select(mask, { label: 'by a search' })}
            >
              Select matches
            </Button>
          </>
        )}
      </div>
      {failed && (
        <div className="toolbar">
          <Failure message={error} />
        </div>
      )}
      {/* A new search starts at the top, in its own order. */}
      <MoleculeTable
        key={`${mode} ${query}`}
        {...{ mask, similarities }}
        highlight={found && !loading ? query : undefined}
      />
    </>
  );
}
