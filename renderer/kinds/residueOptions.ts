import type { ShownOptions } from '../document/kindView.ts';

/** How reads and sequences become tensors. */
export const residueOptions: ShownOptions<'encoding'> = ({ encoding }, { facts }) => [
  { name: 'encoding', choices: ['tokens'], placeholder: 'one-hot' },
  ...(encoding.encoding === 'tokens' && !encoding.dtype
    ? []
    : ([{ name: 'dtype', placeholder: 'float16' }, 'handleN'] as const)),
  { name: 'length', placeholder: 'the longest' },
  'ragged',
  ...(facts.alphabet === 'protein' ? [] : (['reverseComplement'] as const)),
];
