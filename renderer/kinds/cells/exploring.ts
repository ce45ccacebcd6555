import { createStore, type StoreApi, useStore } from 'zustand';
import type { Description } from '../../../app/dataset/dataset.ts';
import type { Gene } from '../../../app/kinds/cells/source/genes.ts';
import { useDescription } from '../../document/hooks.ts';

/** How the cells are being looked at. None of it is part of the recipe. */
export interface Exploring {
  view: 'embedding' | 'categories' | 'table';
  /** An entry of obsm. Unless one is chosen, the first is shown. */
  embedding?: string;
  axes: [number, number];
  /** The colours are those of the split unless a gene or a column is chosen. A gene comes first. */
  gene?: Gene;
  column?: string;
  /** The columns of the table of categories. */
  rows?: string;
  within?: string;
}

const stores = new WeakMap<Description, StoreApi<Exploring>>();

/** It lasts as long as the file is open with the same source options, which number its genes. */
export function useExploring(): [Exploring, (changes: Partial<Exploring>) => void] {
  const description = useDescription();
  const store = stores.get(description) ?? createStore<Exploring>(() => ({ view: 'embedding', axes: [0, 1] }));
  stores.set(description, store);
  return [useStore(store), store.setState];
}
