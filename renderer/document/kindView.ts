import type { ComponentType } from 'react';
import type { Description } from '../../app/dataset/dataset.ts';
import type { Recipe, Section } from '../../app/recipe/schema.ts';
import type { Method } from '../../app/steps/split/options.ts';
import type { Shown } from './controls/RecipeOptions.tsx';

/** The options worth showing for this recipe on this file. */
export type ShownOptions<S extends Section> = (recipe: Recipe, description: Description) => Shown<S>[];

export interface PairProps {
  first: number;
  second: number;
  similarity: number;
}

/** What the window needs to show one kind of data. Its components are drawn only while a file of that kind is open. */
export interface KindView {
  /** The name of the explorer's tab: "Pileup". */
  title: string;
  /** Fills the middle of the window. It is mounted anew when the records are numbered differently. */
  Explorer: ComponentType;
  /** The focused record, in a pane about 200 pixels high that scrolls. The window shows its id, split and columns. */
  Detail: ComponentType<{ record: number }>;
  /** A record at a glance, about 140 by 90 pixels, with nothing to click. The window adds its id and split. */
  Card?: ComponentType<{ record: number }>;
  /** Two neighbours compared, where that says more than two cards: an alignment. About 500 pixels wide. */
  Pair?: ComponentType<PairProps>;
  /** The methods to offer. */
  methods: readonly Method[];
  sourceOptions: ShownOptions<'source'>;
  /** The kind's own options only. The window shows those that all kinds share. */
  splitOptions: ShownOptions<'split'>;
  encodingOptions: ShownOptions<'encoding'>;
}
