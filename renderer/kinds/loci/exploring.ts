import { useMediaQuery } from '@mantine/hooks';
import { createStore, type StoreApi, useStore } from 'zustand';
import { useDocumentStore, useRecipePart } from '../../document/hooks.ts';
import type { DocumentStore } from '../../document/store.ts';
import type { Sort } from '../../widgets/table/VirtualTable.tsx';

/** How a document's loci are being looked at. None of it is part of the recipe. */
interface Exploring {
  sort?: Sort;
  showsList: boolean;
  /** Whether the tensors are drawn among the tracks. */
  linesUp: boolean;
  /** The channel of a pileup that is. */
  channel: number;
}

const stores = new WeakMap<DocumentStore, StoreApi<Partial<Exploring>>>();

/** Until the user chooses, the list shows where there is room for it, and a tensor where no track says the same. */
export function useExploring(): [Exploring, (changes: Partial<Exploring>) => void] {
  const document = useDocumentStore();
  const store = stores.get(document) ?? createStore<Partial<Exploring>>(() => ({}));
  stores.set(document, store);
  const showsList = useMediaQuery('(min-width: 1200px)', true, { getInitialValueInEffect: false });
  const { encoding = 'profile', count = 'depth', bin = 1, stranded = false } = useRecipePart('encoding');
  const linesUp = encoding !== 'profile' || count !== 'depth' || bin > 1 || stranded;
  return [{ showsList, linesUp, channel: 0, ...useStore(store) }, store.setState];
}
