import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { formatCount } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { RecipeOptions } from '../../document/controls/RecipeOptions.tsx';
import { useRecipePart } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import { type Page, useExploring } from './exploring.ts';
import { GroupBrowser } from './groups/GroupBrowser.tsx';
import { SearchableTable } from './table/SearchableTable.tsx';
import { UnreadableRows } from './table/UnreadableRows.tsx';

function Scaffolds(): ReactElement {
  const { genericScaffolds, acyclic } = useRecipePart('split');
  return (
    <Await answer={useQuery('molecules.scaffolds', { genericScaffolds, acyclic })}>
      {(groups) => (
        <GroupBrowser noun="scaffold" groups={groups} scaffold={genericScaffolds ? 'generic' : 'plain'}>
          <RecipeOptions section="split" options={['genericScaffolds']} />
        </GroupBrowser>
      )}
    </Await>
  );
}

function Clusters(): ReactElement {
  const { threshold } = useRecipePart('split');
  return (
    <Await answer={useQuery('molecules.clusters', { threshold }, ['filters'])}>
      {(clusters) => (
        <GroupBrowser noun="cluster" groups={clusters.groups}>
          <span className="dimmed">Butina, Tanimoto ≥ {clusters.threshold} to the centroid</span>
        </GroupBrowser>
      )}
    </Await>
  );
}

export function Explorer(): ReactElement {
  const [{ page }, explore] = useExploring();
  const unreadable = useQuery('dataset.unreadable', {});
  const pages: { value: Page; label: string }[] = [
    { value: 'table', label: 'Table' },
    { value: 'scaffolds', label: 'Scaffolds' },
    { value: 'clusters', label: 'Clusters' },
    {
      value: 'unreadable',
      label: unreadable.data ? `Unreadable (${formatCount(unreadable.data.length)})` : 'Unreadable',
    },
  ];
  return (
    <div className="fill">
      <div className="toolbar">
        <SegmentedControl
          size="xs"
          aria-label="Show"
          data={pages}
          value={page}
          onChange={(value) => explore({ page: value as Page })}
        />
      </div>
      {page === 'table' && <SearchableTable />}
      {page === 'scaffolds' && <Scaffolds />}
      {page === 'clusters' && <Clusters />}
      {page === 'unreadable' && <Await answer={unreadable}>{(rows) => <UnreadableRows rows={rows} />}</Await>}
    </div>
  );
}
