import { IconAlignLeft } from '@tabler/icons-react';
import type { Recipe } from '../../../app/recipe/schema.ts';
import { keepsApart, methodOf } from '../../../app/steps/split/options.ts';
import type { Shown } from '../../document/controls/RecipeOptions.tsx';
import type { KindView } from '../../document/kindView.ts';
import { act } from '../../host/connection.ts';
import { residueOptions } from '../residueOptions.ts';
import { Card } from './Card.tsx';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';
import { Choice } from './indexed/Choice.tsx';
import { Counts } from './indexed/Counts.tsx';
import { IndexedPileup } from './indexed/IndexedPileup.tsx';
import { describePart } from './indexed/part.ts';
import { Streamed } from './indexed/Streamed.tsx';
import { ToLoci } from './ToLoci.tsx';

function sourceOptions({ source }: Recipe): Shown<'source'>[] {
  return [
    'reference',
    { name: 'region', placeholder: 'everywhere' },
    { name: 'contigs', placeholder: 'all' },
    { name: 'sample', placeholder: 'all' },
    ...(source.sample === undefined ? [] : (['sampleSeed'] as const)),
    'stream',
    ...(source.stream === 'block' || source.blockSize ? [{ name: 'blockSize', placeholder: '1000000' } as const] : []),
    { name: 'minMapq', placeholder: '0' },
    { name: 'excludeFlags', placeholder: 'nothing' },
    ...(source.stream && !source.tags ? [] : [{ name: 'tags', placeholder: 'HP, CB' } as const]),
    'includeUnmapped',
  ];
}

export const readView: KindView = {
  icon: IconAlignLeft,
  opens: 'BAM, CRAM, SAM',
  writes: ['bundle', 'native'],
  neighbours: 'spans',
  quickToAudit: ({ length }) => length <= 1e6,
  title: 'Pileup',
  Explorer,
  Detail,
  Card,
  Onward: ToLoci,
  browser: {
    suits: async (source, signal) => !describePart(source) && act('reads.isLargeAndIndexed', { source }, { signal }),
    Data: Counts,
    Explorer: IndexedPileup,
    Choice,
  },
  methods: ['leak-free', 'random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  variantFor: ({ members }) => members && streamedView,
  sourceOptions,
  splitOptions: ({ split }) =>
    keepsApart(methodOf(split)) || split.groupBy === 'block' || split.blockSize
      ? [{ name: 'blockSize', placeholder: 'automatic' }]
      : [],
  encodingOptions: residueOptions,
};

const streamedView: KindView = {
  ...readView,
  Explorer: Streamed,
  Card: undefined,
  methods: ['random', 'group', 'column'],
  // One that was set before is refused, so it must be within reach.
  splitOptions: ({ split }) => (split.blockSize ? ['blockSize'] : []),
};
