import { expect, test } from 'vitest';
import { blocksOf } from './blocks.ts';

test('lines are numbered by residues, not columns, and downwards on the other strand', () => {
  expect(blocksOf({ first: 'A-CGTTA', second: 'AAC---A', reversed: true, starts: [1, 4] }, 3)).toEqual([
    [
      { text: 'A-C', from: 1 },
      { text: 'AAC', from: 4 },
    ],
    [
      { text: 'GTT', from: 3 },
      { text: '---', from: undefined },
    ],
    [
      { text: 'A', from: 6 },
      { text: 'A', from: 1 },
    ],
  ]);
});
