import { expect, test } from 'vitest';
import { columnValues } from '../column.ts';
import { fileColumn } from './fileColumn.ts';
import { tellingNames } from './names.ts';

test.each([
  [
    ['/d/a.csv', '/e/b.csv'],
    ['a.csv', 'b.csv'],
  ],
  [
    ['/d/x/a.csv', '/d/y/a.csv', '/d/y/b.csv'],
    ['x/a.csv', 'y/a.csv', 'b.csv'],
  ],
  [
    ['/s1/outs/m.h5', '/s2/outs/m.h5'],
    ['s1/outs/m.h5', 's2/outs/m.h5'],
  ],
  [
    ['/a.csv', '/d/a.csv'],
    ['a.csv', 'd/a.csv'],
  ],
  [
    ['C:\\x\\a.csv', 'C:\\y\\a.csv'],
    ['x/a.csv', 'y/a.csv'],
  ],
  [
    ['/d/a.zarr/', '/d/b\\c.zarr'],
    ['a.zarr', 'b\\c.zarr'],
  ],
])('%j are called %j', (paths, names) => expect(tellingNames(paths)).toEqual(names));

test('each record has its file, past files with none and in any order', () => {
  const sources = [0, 2, 0, 1].map((length, i) => ({ path: '', name: 'abcd'[i], length }));
  expect(columnValues(fileColumn(sources))).toEqual(['b', 'b', 'd']);
  expect(columnValues(fileColumn(sources, [2, 0, 2, 1]))).toEqual(['d', 'b', 'd', 'b']);
});
