import { Select } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { useQuery } from '../../../document/useQuery.ts';
import { useExploring } from '../exploring.ts';

/** Finds a gene by its name or symbol, and colours the cells by it. */
export function GeneSearch(): ReactElement {
  const [{ gene }, explore] = useExploring();
  const [typed, setTyped] = useState('');
  const [open, setOpen] = useState(false);
  const text = typed === gene?.label ? '' : typed.slice(0, 200);
  const found = useQuery('cells.genes', open ? { text } : null);
  const genes = found.data ?? (gene ? [gene] : []);
  return (
    <Select
      aria-label="Colour by gene"
      placeholder="Find a gene"
      w={150}
      leftSection={<IconSearch size={13} aria-hidden />}
      searchable
      clearable
      clearButtonProps={{ 'aria-label': 'Stop colouring by gene' }}
      comboboxProps={{ width: 240, position: 'bottom-start' }}
      data={genes.map(({ gene, label }) => ({ value: String(gene), label }))}
      filter={({ options }) => options}
      nothingFoundMessage={found.error ?? (found.loading ? 'Searching…' : 'No gene has such a name.')}
      value={gene ? String(gene.gene) : null}
      onChange={(value) => explore({ gene: genes.find((candidate) => String(candidate.gene) === value) })}
      onKeyDown={({ key, currentTarget }) => {
        // With no option marked, Enter takes the best match.
        const marked = currentTarget.getAttribute('aria-activedescendant');
        if (key !== 'Enter' || marked || text === '' || found.loading || genes.length === 0) return;
        explore({ gene: genes[0] });
        setOpen(false);
      }}
      searchValue={typed}
      onSearchChange={setTyped}
      dropdownOpened={open}
      onDropdownOpen={() => setOpen(true)}
      onDropdownClose={() => setOpen(false)}
    />
  );
}
