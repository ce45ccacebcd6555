import { IconGrain } from '@tabler/icons-react';
import type { KindView, ShownOptions } from '../../document/kindView.ts';
import { sideOptions } from '../sideOptions.ts';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';

const sourceOptions: ShownOptions<'source'> = ({ source }, { facts, sources }) => {
  const layers = (facts.layers as string[]).filter((name) => name !== 'X');
  const modalities = facts.modalities as string[] | undefined;
  const placeholder = String(facts.modality ?? 'gene expression');
  return [
    ...(modalities ? [{ name: 'modality', choices: modalities, placeholder } as const] : []),
    ...(sources.length > 1 ? [{ name: 'join', placeholder: 'inner' } as const] : []),
    ...(layers.length > 0 ? [{ name: 'layer', choices: layers, placeholder: 'X' } as const] : []),
    'inMemory',
    ...sideOptions(source, facts),
    ...(source.sideTable || source.bounds ? (['bounds'] as const) : []),
  ];
};

const encodingOptions: ShownOptions<'encoding'> = ({ encoding }, { facts }) => [
  'sparse',
  { name: 'dtype', placeholder: 'float32' },
  ...(encoding.genes && !encoding.variableGenes ? [] : [{ name: 'variableGenes', placeholder: 'all genes' } as const]),
  ...(encoding.variableGenes && !encoding.genes ? [] : [{ name: 'genes', placeholder: 'names, with commas' } as const]),
  { name: 'normalize', placeholder: 'as stored' },
  'log1p',
  { name: 'obsm', choices: [...(facts.obsm as string[]), 'none'], placeholder: 'all' },
];

export const cellView: KindView = {
  icon: IconGrain,
  opens: 'h5ad, Zarr, 10x, MuData',
  writes: ['bundle', 'native', 'h5ad'],
  neighbours: 'groups',
  quickToAudit: ({ length }) => length <= 2e5,
  title: 'Cells',
  Explorer,
  Detail,
  methods: ['leak-free', 'random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  // The grouping says who the neighbours are, whatever the method.
  switchTo: (method, { groupBy }) => (method === 'group' ? {} : { groupBy }),
  sourceOptions,
  splitOptions: () => [],
  encodingOptions,
};
