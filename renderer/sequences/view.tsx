import type { KindView, ShownOptions } from '../kindView.ts';
import { Alignment } from './Alignment.tsx';
import { Card } from './Card.tsx';
import { Detail } from './Detail.tsx';
import { Explorer } from './Explorer.tsx';

const sourceOptions: ShownOptions<'source'> = ({ source }, { facts }) => {
  const tableColumns = facts.tableColumns as string[] | undefined;
  const ofTable = tableColumns
    ? (['sequenceColumn', 'idColumn'] as const).map((name) => ({
        ...{ name, choices: tableColumns },
        placeholder: String(facts[name] ?? 'row number'),
      }))
    : [{ name: 'headerPattern', label: 'Header pattern', placeholder: '(?<family>RF\\d+)' } as const];
  return [
    { name: 'window', placeholder: 'whole sequences' },
    ...(source.window || source.stride ? [{ name: 'stride', placeholder: String(source.window ?? '') } as const] : []),
    { name: 'intervals', label: 'Intervals (BED)' },
    { name: 'maxN', label: `Largest share of ${facts.alphabet === 'protein' ? 'X' : 'N'}`, placeholder: '1' },
    ...ofTable,
    'sideTable',
    { name: 'alphabet', placeholder: source.alphabet ? 'detect it' : `${String(facts.alphabet)} (detected)` },
  ];
};

const encodingOptions: ShownOptions<'encoding'> = ({ encoding }, { facts }) => [
  { name: 'encoding', choices: ['tokens'], placeholder: 'one-hot' },
  ...(encoding.encoding === 'tokens' && !encoding.dtype
    ? []
    : ([
        { name: 'dtype', placeholder: 'float16' },
        { name: 'handleN', label: 'Ambiguity codes' },
      ] as const)),
  { name: 'length', placeholder: 'the longest' },
  'ragged',
  ...(facts.alphabet === 'protein' ? [] : (['reverseComplement'] as const)),
];

export const sequenceView: KindView = {
  title: 'Sequences',
  Explorer,
  Detail,
  Card,
  Pair: Alignment,
  methods: ['random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions,
  splitOptions: () => ['aligner', 'exhaustive'],
  encodingOptions,
};
