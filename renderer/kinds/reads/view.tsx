import { IconAlignLeft } from '@tabler/icons-react';
import { keepsApart, methodOf } from '../../../app/steps/split/options.ts';
import type { KindView } from '../../document/kindView.ts';
import { residueOptions } from '../residueOptions.ts';
import { Card } from './Card.tsx';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';
import { Glance } from './Glance.tsx';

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
  Glance,
  methods: ['leak-free', 'random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions: () => [
    'reference',
    { name: 'region', placeholder: 'everywhere' },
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
