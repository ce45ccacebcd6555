import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { ColumnTable } from '../../document/controls/ColumnTable.tsx';
import { CategoryControls, CategoryTable } from './categories/CategoryTable.tsx';
import { EmbeddingControls } from './embedding/EmbeddingControls.tsx';
import { EmbeddingView } from './embedding/EmbeddingView.tsx';
import { type Exploring, useExploring } from './exploring.ts';

const views: { value: Exploring['view']; label: string }[] = [
  { value: 'embedding', label: 'Plot' },
  { value: 'categories', label: 'Categories' },
  { value: 'table', label: 'List' },
];

export function Explorer(): ReactElement {
  const [{ view }, explore] = useExploring();
  return (
    <div className="fill">
      <div className="toolbar">
        <SegmentedControl
          aria-label="View"
          data={views}
          value={view}
          onChange={(value) => explore({ view: value as Exploring['view'] })}
        />
        {view === 'embedding' && <EmbeddingControls />}
        {view === 'categories' && <CategoryControls />}
      </div>
      {view === 'embedding' ? <EmbeddingView /> : view === 'categories' ? <CategoryTable /> : <ColumnTable />}
    </div>
  );
}
