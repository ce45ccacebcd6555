import { createStore, type StoreApi } from 'zustand';
import type { Description } from '../../app/dataset/dataset.ts';
import type { Filter } from '../../app/dataset/filter.ts';
import type { Section } from '../../app/dataset/options.ts';
import type { Opening } from '../../app/document/window/opening.ts';
import type { Candidate, Seal, Work } from '../../app/recipe/project/format.ts';
import type { Recipe, SourceOptions } from '../../app/recipe/schema.ts';
import type { Pin } from '../../app/steps/split/options.ts';
import { notify } from '../host/notices.ts';
import { advance, type History, historyOf, redo, undo } from './history.ts';
import { countOf, type Selection, type SelectionOrigin } from './selection.ts';

/** The file as the host last opened it. Another object means that every result is out of date. */
export interface Opened extends Opening {
  source: SourceOptions;
}

/** One open file. */
export interface DocumentState {
  id: string;
  history: History<Recipe>;
  opened?: Opened;
  selection?: Selection;
  /** The record whose details are shown. */
  focused?: number;
  candidates: Candidate[];
  /** The file of genes that is drawn beside loci. */
  genes?: string;
  projectPath?: string;
  /** The source as it was when the work was saved, if it was. */
  seal?: Seal;
  /** The work as it was when last opened or saved. Recovered work has none. */
  saved?: { recipe: Recipe; candidates: Candidate[]; genes?: string };
}

export interface DocumentActions {
  /** Sets options of one section. Undefined gives an option its default back. */
  edit<S extends Section>(section: S, changes: Partial<Recipe[S]>): void;
  /** Replaces the filter on a column, or removes it. */
  setFilter(column: string, filter: Filter | undefined): void;
  /** Replaces whole parts of the recipe in one step. */
  replace(parts: Partial<Recipe>): void;
  undo(): void;
  redo(): void;
  /** `mask` has a byte for each record and is not changed afterwards. Undefined selects nothing. */
  select(mask: Uint8Array | undefined, origin?: SelectionOrigin): void;
  focus(record: number | undefined): void;
  setOpened(opened: Opened): void;
  /** Whether a pin still means the records that it was made for. */
  holds(pin: Pin): boolean;
}

export type DocumentStore = StoreApi<DocumentState> & { actions: DocumentActions };

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function createDocument(id: string, { recipe, candidates, genes, projectPath, seal }: Work): DocumentStore {
  const store = createStore<DocumentState>(() => ({
    ...{ id, candidates, genes, projectPath, seal },
    history: historyOf(recipe),
    saved: { recipe, candidates, genes },
  }));
  const { getState: get, setState: set } = store;

  // A pin of single records means something only under the numbering in which it was made.
  const numberings = new WeakMap<Pin, string>();

  function withoutMovedPins(recipe: Recipe, opened = get().opened): Recipe {
    const { pins = [], ...rest } = recipe.split;
    if (!opened || !same(opened.source, recipe.source)) return recipe;
    for (const pin of [...pins, ...get().candidates.flatMap(({ split }) => split.pins ?? [])]) {
      if (!numberings.has(pin)) numberings.set(pin, opened.numbering);
    }
    const kept = pins.filter((pin) => 'column' in pin || numberings.get(pin) === opened.numbering);
    if (kept.length === pins.length) return recipe;
    notify(
      'The records are now numbered differently, so the pins of single records were removed. Pin them again, or undo a change of options to get them back.',
      'warning',
    );
    return { ...recipe, split: kept.length > 0 ? { ...rest, pins: kept } : rest };
  }

  function change(parts: Partial<Recipe>, gesture?: string): void {
    const { history } = get();
    const changed = Object.entries(parts).filter(([key, part]) => !same(part, history.present[key as keyof Recipe]));
    if (changed.length === 0) return;
    set({
      history: advance(history, withoutMovedPins({ ...history.present, ...Object.fromEntries(changed) }), gesture),
    });
  }

  function travel(history: History<Recipe>): void {
    set({ history: { ...history, present: withoutMovedPins(history.present) } });
  }

  const actions: DocumentActions = {
    edit(section, changes) {
      const options = Object.entries({ ...get().history.present[section], ...changes });
      const slides = Object.values(changes)
        .flat()
        .every((value) => typeof value === 'number');
      // What was detected in a source does not hold for another reading of it.
      const { detectedLabels, ...split } = get().history.present.split;
      change(
        {
          ...(section === 'source' && detectedLabels && { split }),
          [section]: Object.fromEntries(options.filter(([, value]) => value !== undefined)),
        },
        slides ? Object.keys(changes).join() : undefined,
      );
    },
    setFilter(column, filter) {
      const others = get().history.present.filters.filter((other) => other.column !== column);
      change({ filters: filter ? [...others, filter] : others }, filter && !('values' in filter) ? column : undefined);
    },
    replace: (parts) => change(parts),
    undo: () => travel(undo(get().history)),
    redo: () => travel(redo(get().history)),
    select(mask, origin) {
      const count = mask ? countOf(mask) : 0;
      set({ selection: mask && count > 0 ? { mask, count, ...origin } : undefined });
    },
    holds: (pin) => 'column' in pin || numberings.get(pin) === get().opened?.numbering,
    focus: (focused) => set({ focused }),
    setOpened(opened) {
      const { opened: before, history } = get();
      if (before?.source === opened.source && before.stamp === opened.stamp) return;
      set({
        opened,
        history: { ...history, present: withoutMovedPins(history.present, opened) },
        ...(before?.numbering !== opened.numbering && { selection: undefined, focused: undefined }),
      });
    },
  };
  return { ...store, actions };
}

export function isUnsaved({ history, candidates, genes, saved }: DocumentState): boolean {
  return history.present !== saved?.recipe || candidates !== saved.candidates || genes !== saved.genes;
}

export function workOf({ history, candidates, genes, projectPath, seal }: DocumentState): Work {
  return { recipe: history.present, candidates, genes, projectPath, seal };
}

export function descriptionOf({ opened }: DocumentState): Description {
  if (!opened) throw new Error('A view was drawn before its file was open.');
  return opened.description;
}
