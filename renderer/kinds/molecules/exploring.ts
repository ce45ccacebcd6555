import { create } from 'zustand';
import { useDocument } from '../../document/hooks.ts';

export type Page = 'table' | 'scaffolds' | 'clusters' | 'unreadable';

/** What the explorer shows. It is kept outside it, because a molecule's details can start a search too. */
export interface Exploring {
  page: Page;
  mode: 'substructure' | 'similarity';
  /** Empty when there is no search. */
  query: string;
  /** The least similarity that a similarity search lists. */
  least: number;
}

const START: Exploring = { page: 'table', mode: 'substructure', query: '', least: 0.4 };

const useByDocument = create<Partial<Record<string, Exploring>>>(() => ({}));

export function useExploring(): [Exploring, (changes: Partial<Exploring>) => void] {
  const id = useDocument((state) => state.id);
  const exploring = useByDocument((all) => all[id] ?? START);
  return [exploring, (changes) => useByDocument.setState((all) => ({ [id]: { ...(all[id] ?? START), ...changes } }))];
}
