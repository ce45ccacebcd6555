import type { KindView, ShownOptions } from '../kindView.ts';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';

const sourceOptions: ShownOptions<'source'> = (_, { facts }) => {
  const layers = (facts.layers as string[]).filter((name) => name !== 'X');
  return [
    ...(layers.length > 0 ? [{ name: 'layer', choices: layers, placeholder: 'X' } as const] : []),
    { name: 'inMemory', label: 'Load into memory' },
  ];
};

const encodingOptions: ShownOptions<'encoding'> = ({ encoding }, { facts }) => [
  'sparse',
  { name: 'dtype', placeholder: 'float32' },
  ...(encoding.genes && !encoding.variableGenes
    ? []
    : [{ name: 'variableGenes', label: 'Most variable genes', placeholder: 'all genes' } as const]),
  ...(encoding.variableGenes && !encoding.genes
    ? []
    : [{ name: 'genes', label: 'Gene list', placeholder: 'names, with commas' } as const]),
  { name: 'normalize', label: 'Normalise to a total of', placeholder: 'as stored' },
  { name: 'log1p', label: 'log(1 + x)' },
  { name: 'obsm', label: 'Embeddings (obsm)', choices: [...(facts.obsm as string[]), 'none'], placeholder: 'all' },
];

export const cellView: KindView = {
  title: 'Cells',
  Explorer,
  Detail,
  methods: ['random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions,
  splitOptions: () => [],
  encodingOptions,
};
