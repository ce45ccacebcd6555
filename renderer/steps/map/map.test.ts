import { expect, test } from 'vitest';
import { palettes } from '../../widgets/colours.ts';
import { coloursByColumn } from './appearance.ts';
import { recordMapOf } from './recordMap.ts';

test('a sample is spread over the records, and the caption says that it is one', () => {
  const sample = { rows: Uint32Array.of(1, 2), readable: 3, description: 'Morgan fingerprints' };
  const [umap, pca] = [Float32Array.of(1, 2, 3, 4), Float32Array.of(5, 6, 7, 8)];
  const map = recordMapOf({ length: 4, noun: 'molecule' }, sample, { umap, pca, explained: [0.5, 0.125], backend: '' });
  expect([...map.positions]).toEqual([NaN, NaN, 1, 2, 3, 4, NaN, NaN]);
  expect([...map.pca.positions]).toEqual([NaN, NaN, 5, 6, 7, 8, NaN, NaN]);
  expect(map.caption).toBe('UMAP of Morgan fingerprints · a sample of 2 of 3 molecules');
  expect(map.pca.caption).toContain('50% and 12.5% of the variance');
});

test('small categories and missing values share a grey', () => {
  const theme = { ...palettes.light, series: ['#aa0000', '#00bb00'] };
  const column = { type: 'category' as const, categories: ['a', 'b', 'c'], codes: Int32Array.of(2, 2, 2, 1, 0, 0, -1) };
  const { codes, palette, legend } = coloursByColumn(column, theme);
  expect([...codes]).toEqual([1, 1, 1, 2, 0, 0, 2]);
  expect(palette).toEqual([...theme.series, theme.dropped]);
  expect(legend.map(({ name }) => name)).toEqual(['a', 'c', 'other or missing']);
});

test('numbers are coloured by fifths, unless they have few values', () => {
  const colours = (...values: number[]) =>
    coloursByColumn({ type: 'number', values: Float64Array.from(values) }, palettes.dark);
  const { codes, legend } = colours(9, 8, 7, 6, 5, 4, 3, 2, 1, 0, NaN);
  expect([...codes]).toEqual([4, 4, 3, 3, 2, 2, 1, 1, 0, 0, 5]);
  expect(legend.map(({ name }) => name)).toEqual(['< 2', '≥ 2', '≥ 4', '≥ 6', '≥ 8', 'missing']);
  expect(colours(1, 0, 1).legend.map(({ name }) => name)).toEqual(['0', '1']);
});
