import { expect, test } from 'vitest';
import type { Description } from '../../../app/dataset/dataset.ts';
import type { StoredTensor } from '../../../app/kinds/loci/explore/tensors.ts';
import { options } from '../../../app/kinds/loci/options.ts';
import { recipeSchema } from '../../../app/recipe/schema.ts';
import { rowsOf } from './genome/rows.ts';
import { encodingOptions, sourceOptions } from './options.ts';
import { asStored, onGenome, positionAt, positionsAcross, valueAt } from './tensors/placement.ts';

/** Four bins of ten bases. */
const coverage: StoredTensor = {
  ...{ name: 'coverage', dtype: 'float32', shape: [1, 4], along: { axis: 1, step: 10, margin: 0 } },
  ...{ start: 100, end: 140, lines: 1, first: 0, positions: 4, values: 1, data: Float32Array.of(1, 9, 5, 2) },
};

test('a tensor of the minus strand runs leftwards on the genome, and rightwards as it is stored', () => {
  const places = [99.5, 100.5, 129.5, 130.5, 139.5, 140.5];
  const at = (minus: boolean) => places.map((place) => positionAt(coverage, onGenome(coverage, minus), place) ?? '');
  expect([at(false), at(true)]).toEqual([
    ['', 0, 2, 3, 3, ''],
    ['', 3, 1, 0, 0, ''],
  ]);
  expect(positionAt(coverage, asStored(coverage, true), -139.5)).toBe(0);
});

test('a pixel shows the position under it, or the weightiest of several', () => {
  const across = (minus: boolean, width: number) => [
    ...positionsAcross(coverage, onGenome(coverage, minus), { start: 80, end: 160 }, width, (at) =>
      valueAt(coverage, 0, at),
    ),
  ];
  expect(across(true, 8)).toEqual([-1, -1, 3, 2, 1, 0, -1, -1]);
  expect([across(false, 4), across(true, 4)]).toEqual([
    [-1, 1, 2, -1],
    [-1, 2, 1, -1],
  ]);
});

test('spans that overlap get rows of their own while there are any', () => {
  const spans = [
    [5, 20],
    [0, 10],
    [10, 30],
    [15, 16],
    [20, 21],
  ].map(([start, end]) => ({ start, end }));
  expect(rowsOf(spans, 2)).toEqual([1, 0, 0, 1, 1]);
});

test('every option is offered for some loci, and none for a file that refuses it', () => {
  const offered = (noun: string, source: object, encoding = {}): string[] => {
    const recipe = recipeSchema.parse({ source: { path: 'a', ...source }, encoding });
    const description = { noun, facts: {} } as Description;
    return [...sourceOptions(recipe, description), ...encodingOptions(recipe, description)].map((option) =>
      typeof option === 'string' ? option : option.name,
    );
  };
  const files = { reference: 'g.fa', tracks: ['a.bam'] };
  const all = [
    ...offered('peak', { ...files, background: 1 }, { count: 'cuts' }),
    ...offered('tile', { tile: 100 }),
    ...offered('variant', files, { encoding: 'pileup' }),
    ...offered('candidate', { ...files, candidates: true, truth: 't.vcf' }),
  ];
  expect(Object.keys({ ...options.source, ...options.encoding }).filter((key) => !all.includes(key))).toEqual([
    'candidates',
    'fai',
  ]);
  expect(offered('variant', {})).toEqual([
    'reference',
    'tracks',
    'length',
    'jitter',
    'vcfSample',
    'info',
    'truth',
    'blacklist',
    'encoding',
  ]);
});
