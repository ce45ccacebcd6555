import { keepsApart, methodOf } from '../../../app/steps/split/options.ts';
import type { KindView } from '../../document/kindView.ts';
import { residueOptions } from '../residueOptions.ts';
import { Card, Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';

export const readView: KindView = {
  title: 'Pileup',
  Explorer,
  Detail,
  Card,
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
