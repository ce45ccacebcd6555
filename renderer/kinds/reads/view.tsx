import { IconAlignLeft } from '@tabler/icons-react';
import { keepsApart, methodOf } from '../../../app/steps/split/options.ts';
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
  browser: {
    suits: async (source, signal) => !describePart(source) && act('reads.isLargeAndIndexed', { source }, { signal }),
    Data: Counts,
    Explorer: IndexedPileup,
    Choice,
  },
  methods: ['leak-free', 'random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions: ({ source }) => [
    'reference',
    { name: 'region', placeholder: 'everywhere' },
    { name: 'contigs', placeholder: 'all' },
    { name: 'sample', placeholder: 'all' },
    ...(source.sample === undefined ? [] : (['sampleSeed'] as const)),
    'stream',
    { name: 'minMapq', placeholder: '0' },
    { name: 'excludeFlags', placeholder: 'nothing' },
    { name: 'tags', placeholder: 'HP, CB' },
    'includeUnmapped',
  ],
  splitOptions: ({ split }) =>
    keepsApart(methodOf(split)) || split.groupBy === 'block' || split.blockSize
      ? [{ name: 'blockSize', placeholder: 'automatic' }]
      : [],
  encodingOptions: residueOptions,
};
