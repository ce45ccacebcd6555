import { expect, test } from 'vitest';
import { OPEN_END, parseRegion } from './region.ts';

const contigs = ['1', 'MT', 'HLA-A*01:01', 'x', 'x:5-9'].map((name) => ({ name, length: 100 }));
const parse = (text: string) => Object.values(parseRegion(text, contigs, 'a.bam'));

test.each([
  ['1', [0, 0, OPEN_END]],
  [' 1:1,001-2,000 ', [0, 1000, 2000]],
  ['1:7', [0, 6, OPEN_END]],
  ['1:7-', [0, 6, OPEN_END]],
  ['1:0-7', [0, 0, 7]],
  ['1:7-7', [0, 6, 7]],
  ['HLA-A*01:01', [2, 0, OPEN_END]],
  ['HLA-A*01:01:2-3', [2, 1, 3]],
  ['{x:5-9}', [4, 0, OPEN_END]],
  ['{x}:5-9', [3, 4, 9]],
])('%s', (text, region) => expect(parse(text)).toEqual(region));

test.each([
  ['chr1:1-5', 'Did you mean "1"?'],
  ['chrM', 'Did you mean "MT"?'],
  ['7', 'Its contigs are 1, MT,'],
  ['x:5-9', 'ambiguous'],
  ['1:9-5', 'ends before it starts'],
  ['1:a-b', 'Write it as 1:1000-2000'],
])('%s is refused', (text, cause) => expect(() => parse(text)).toThrow(cause));
