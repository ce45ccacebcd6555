import { useMemo } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { useDocumentStore } from '../../document/hooks.ts';
import type { DocumentStore } from '../../document/store.ts';
import type { Colouring } from './colours.ts';
import type { Locus } from './locus.ts';
import type { LayoutOptions } from './reads/layout.ts';

/** How a document's genome view is shown. It is no part of the recipe. */
export interface Display extends LayoutOptions {
  /** Undefined until the user moves. It holds for the file and the part of it in `scope`. */
  moved?: { scope: string; locus: Locus };
  colouring: Colouring;
  squished: boolean;
}

// Kept outside the view, which is mounted anew whenever a filter numbers the reads differently.
const stores = new WeakMap<DocumentStore, StoreApi<Display>>();

export function useDisplay(): [Display, StoreApi<Display>['setState']] {
  const document = useDocumentStore();
  const store = useMemo(() => {
    // Thin rows leave room for more than one file's band.
    const squished = document.getState().history.present.source.morePaths !== undefined;
    const own =
      stores.get(document) ?? createStore<Display>(() => ({ colouring: 'split', pairs: false, clips: true, squished }));
    stores.set(document, own);
    return own;
  }, [document]);
  return [useStore(store), store.setState];
}
