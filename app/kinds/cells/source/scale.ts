// What was done to a matrix before it was saved. No file says so, but its values show it.
import type { Matrix } from '../../../formats/anndata/matrix/matrix.ts';
import { endToEnd } from '../../../formats/anndata/stack/matrices.ts';
import { readNumbers } from '../../../formats/hdf5/slices.ts';
import { rowCount, rowWidth } from '../../../formats/hdf5/tree.ts';

export type Scale = 'counts' | 'normalised' | 'logged' | 'scaled';

/** log1p of a hundred million, which no normalised count reaches. */
const LARGEST_LOGARITHM = 18.5;
const SAMPLES = 3;
const SAMPLE_VALUES = 4096;

/** What each looks like, to follow "holds". */
export const signs: Record<Scale, string> = {
  counts: 'whole numbers',
  normalised: 'fractions',
  logged: 'only small fractions',
  scaled: 'negative values',
};

export function scaleOf(values: Float32Array | Float64Array): Scale {
  let [whole, large] = [true, false];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    if (value < 0) return 'scaled';
    whole &&= Number.isInteger(value);
    large ||= value > LARGEST_LOGARITHM;
  }
  return whole ? 'counts' : large ? 'normalised' : 'logged';
}

/** By a few stretches of the stored values, which cost little in any layout. Undefined if they are all 0. */
export function sampledScale({ data }: Matrix): Scale | undefined {
  const rows = rowCount(data);
  const step = Math.ceil(SAMPLE_VALUES / rowWidth(data));
  const samples: Float64Array[] = [new Float64Array()];
  for (let start = 0; start < rows; start += Math.max(step, Math.ceil(rows / SAMPLES))) {
    samples.push(readNumbers(data, start, Math.min(rows, start + step)));
  }
  const values = endToEnd(samples);
  return values.some(Boolean) ? scaleOf(values) : undefined;
}
