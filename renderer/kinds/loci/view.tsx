import { IconMapPin } from '@tabler/icons-react';
import { groupColumns, methodOf } from '../../../app/steps/split/options.ts';
import type { KindView } from '../../document/kindView.ts';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';
import { encodingOptions, sourceOptions } from './options.ts';
import { Pair } from './Pair.tsx';
import { Tensors } from './tensors/Tensors.tsx';

/** The bases of all windows, up to which their search takes a few seconds. */
const QUICK_BASES = 2e7;

export const locusView: KindView = {
  icon: IconMapPin,
  opens: 'BED, peaks, VCF',
  writes: ['bundle', 'native'],
  neighbours: 'pairs',
  quickToAudit: ({ length, facts }) => length * Number(facts.length) <= QUICK_BASES,
  title: 'Loci',
  Explorer,
  Detail,
  Tensors,
  Pair,
  // Only a reference gives the column.
  variantFor: ({ columns }) => (columns.some(({ name }) => name === 'ambiguous') ? undefined : withoutReference),
  methods: ['leak-free', 'group', 'random', 'stratified', 'ordered', 'column'],
  switchTo: (method, { groupBy }) => (method === 'group' ? { groupBy: groupBy ?? 'contig' } : {}),
  sourceOptions,
  splitOptions: ({ source, split }) => [
    ...(methodOf(split) === 'group' && groupColumns(split).join() === 'contig'
      ? (['testContigs', 'validContigs'] as const)
      : []),
    ...(split.groupBy === 'block' || split.blockSize ? [{ name: 'blockSize', placeholder: 'automatic' } as const] : []),
    ...(source.reference || source.tile || split.minOverlap
      ? [{ name: 'minOverlap', placeholder: 'half the length' } as const]
      : []),
  ],
  encodingOptions,
};

/** Loci are then neighbours only where they overlap. */
const withoutReference: KindView = { ...locusView, neighbours: 'spans', quickToAudit: () => true };
