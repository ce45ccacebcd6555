import { Button, Select } from '@mantine/core';
import { IconSearch, IconX } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { Failure } from '../../../document/controls/Message.tsx';
import { useQuery } from '../../../document/useQuery.ts';
import { choosePath } from '../../../host/choosePath.ts';
import { attempt } from '../../../host/notices.ts';
import { nameOf } from '../../../host/paths.ts';
import { IconButton } from '../../../widgets/controls/IconButton.tsx';
import { centred, spanOf } from '../../../widgets/track/range.ts';
import { formatLocus } from '../../genomeView/locus.ts';
import type { Navigation } from '../../genomeView/useNavigation.ts';
import classes from '../loci.module.css';
import type { ChosenGenes } from './useGenes.ts';

/** Of the view, for a gene of 1. Its name stands in the margin. */
const VIEW_SPAN = 1.4;

/** Asks for a file of genes, and then goes to one by its name. */
export function GeneSearch({ genes, navigation }: { genes: ChosenGenes; navigation: Navigation }): ReactElement {
  const { path, usable, error, choose } = genes;
  const { genome, goTo } = navigation;
  const [text, setText] = useState('');
  const [open, setOpen] = useState(false);
  const answer = useQuery('loci.findGenes', open && usable ? { path: usable, text: text.slice(0, 200) } : null);
  const found = answer.data ?? [];

  function go(rank: number): void {
    const gene = found[rank];
    goTo({
      contig: gene.contig,
      ...centred((gene.start + gene.end) / 2, VIEW_SPAN * spanOf(gene), genome.contigs[gene.contig].length),
    });
    setText('');
    setOpen(false);
  }

  if (!path) {
    const browse = async (): Promise<void> =>
      choose(await choosePath({ purpose: 'open-file', title: 'Choose a GFF3, GTF or BED file of genes' }));
    return (
      <Button variant="default" size="compact-xs" onClick={() => attempt(browse())}>
        Add genes…
      </Button>
    );
  }
  return (
    <>
      <div className={classes.buttons}>
        <Select
          aria-label="Find a gene"
          title={path}
          placeholder={usable || error ? 'Find a gene' : 'Reading genes…'}
          disabled={!usable}
          w={150}
          leftSection={<IconSearch size={13} aria-hidden />}
          searchable
          comboboxProps={{ width: 300, position: 'bottom-end' }}
          data={found.map(({ name }, rank) => ({ value: String(rank), label: name }))}
          renderOption={({ option }) => (
            <span className="truncate">
              {option.label} <span className="dimmed">{formatLocus(found[Number(option.value)], genome)}</span>
            </span>
          )}
          filter={({ options }) => options}
          nothingFoundMessage={answer.error ?? (answer.loading ? 'Searching…' : 'No gene has such a name.')}
          value={null}
          onChange={(rank) => rank && go(Number(rank))}
          onKeyDown={({ key, currentTarget }) => {
            // With no option marked, Enter takes the best match.
            const marked = currentTarget.getAttribute('aria-activedescendant');
            if (key === 'Enter' && !marked && !answer.loading && found.length > 0) go(0);
          }}
          searchValue={text}
          onSearchChange={setText}
          dropdownOpened={open}
          onDropdownOpen={() => setOpen(true)}
          onDropdownClose={() => setOpen(false)}
        />
        <IconButton label={`Remove the genes of ${nameOf(path)}`} icon={IconX} onClick={() => choose(undefined)} />
      </div>
      {error && (
        <div className={classes.problem}>
          <Failure message={error} />
        </div>
      )}
    </>
  );
}
