import { expect, test } from 'vitest';
import type { Tensor, TensorSchema } from '../../../app/dataset/encoder.ts';
import { excerptOf } from '../../../app/steps/bundle/reading/excerpt.ts';
import { describeCell, heatmapOf } from './heatmap.ts';

function excerpt(tensor: Tensor, schema: Partial<TensorSchema> = {}) {
  return excerptOf(
    { name: 't', dtype: tensor.dtype, shape: tensor.shape, layout: { type: 'dense' }, ...schema },
    tensor,
  );
}

const counting = (length: number) => Int32Array.from({ length }, (_, i) => i);

test('a cell is described by its place in the tensor, however the tensor is laid out', () => {
  const vector = excerpt({ dtype: 'int32', shape: [300], data: counting(300) });
  expect(heatmapOf(vector)).toMatchObject({ columns: 128, peak: 299, nonZero: 299 });
  expect(describeCell(vector, 2, 5)).toBe('t[261] = 261');
  expect(describeCell(vector, 2, 100)).toBeUndefined();

  const matrix: Tensor = { dtype: 'int32', shape: [2, 3], data: counting(6) };
  expect(describeCell(excerpt(matrix, { names: ['A', 'C', 'G'] }), 2, 1)).toBe('t[1, 2] (G) = 5');
  expect(describeCell(excerpt(matrix, { layout: { type: 'ragged', offsets: 'o', axis: 1 } }), 1, 0)).toBe(
    't[1, 0] = 3',
  );
  expect(describeCell(excerpt({ dtype: 'int32', shape: [2, 2, 3], data: counting(12) }), 4, 1)).toBe('t[1, 1, 1] = 10');
});

test('the genome runs across, whichever axis it is, and a line is named by all the others', () => {
  const along = { axis: 1, step: 1, margin: 0 };
  const axes = { 0: ['a.bam', 'b.bam'], 2: ['forward', 'reverse'] };
  const counts = excerpt(
    { dtype: 'int32', shape: [2, 5000, 2, 3], data: counting(60_000) },
    { along, axes, names: ['A', 'C', 'G'] },
  );
  expect([counts.lines.length, counts.lines[0].length, counts.cut]).toEqual([12, 4096, true]);
  expect(describeCell(counts, 10, 7)).toBe(`t[1, 7, 1, 1] (b.bam, reverse, C) = ${30_000 + 7 * 6 + 3 + 1}`);
});

test('floats are shown exactly, and no longer than that needs', () => {
  const halves = excerpt({ dtype: 'float16', shape: [4], data: Uint16Array.of(0x3400, 0xc000, 0x7e00, 0x0200) });
  expect(halves.lines).toEqual([[0.25, -2, NaN, 2 ** -15]]);
  expect(describeCell(excerpt({ dtype: 'float32', shape: [1], data: Float32Array.of(0.1) }), 0, 0)).toBe('t[0] = 0.1');
});
