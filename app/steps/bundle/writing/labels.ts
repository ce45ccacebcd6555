import type { Assignment } from '../../../dataset/assignment.ts';
import type { Tensor, TensorSchema } from '../../../dataset/encoder.ts';
import { boundsOf, summaryOfLabel, valueOf } from '../../labels/codes.ts';
import type { Label } from '../../labels/label.ts';
import type { LabelFit, Label as ManifestLabel } from '../manifest.ts';
import { recordsIn } from './stretches.ts';

export interface LabelColumn extends Pick<Label, 'name' | 'column'> {
  /** Whether `y_bound` is written, even if nothing is censored. */
  bounded: boolean;
}

type EachValue = (visit: (value: number) => void) => void;

/** scikit-learn's "balanced" rule. A class that the training records lack has weight 0. */
function classWeights(each: EachValue, values: number[]): LabelFit {
  const codeOf = new Map(values.map((value, code) => [value, code]));
  const counts = values.map(() => 0);
  each((value) => counts[codeOf.get(value) as number]++);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const present = counts.filter((count) => count > 0).length;
  return { classWeights: counts.map((count) => count && total / (present * count)) };
}

function moments(each: EachValue): LabelFit {
  let [count, mean, squares] = [0, 0, 0];
  each((value) => {
    const step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  });
  const std = Math.sqrt(squares / count);
  return Number.isFinite(std) ? { mean, std } : {};
}

/** A label as the manifest describes it. `fittedOn` holds indices of splits. Only exact values are fitted on. */
export function describeLabel(label: Label, assignment: Assignment, fittedOn: number[]): ManifestLabel {
  const { names } = assignment;
  const summary = summaryOfLabel(label);
  const { classes, values } = summary;
  const bounds = boundsOf(label);
  const fit = (parts: number[]): LabelFit => {
    const records = recordsIn(assignment, parts);
    const each: EachValue = (visit) => {
      for (const record of records) {
        if (Number.isFinite(valueOf(label, record)) && !bounds?.[record]) visit(valueOf(label, record));
      }
    };
    if (!classes) return moments(each);
    // Classes that keep their numbers, such as grades, can be trained on either way.
    return { ...classWeights(each, values ?? [...classes.keys()]), ...(values && moments(each)) };
  };
  const others = (held: number): number[] => [...names.keys()].filter((part) => part !== held);
  return {
    ...summary,
    ...fit(fittedOn),
    heldOut: names.includes('train') ? undefined : Object.fromEntries(names.map((name, i) => [name, fit(others(i))])),
  };
}

export function labelSchemas(labels: LabelColumn[]): TensorSchema[] {
  if (labels.length === 0) return [];
  const names = labels.map(({ name }) => name);
  const y: TensorSchema = { name: 'y', dtype: 'float32', shape: [names.length], layout: { type: 'dense' }, names };
  const bound: TensorSchema = { ...y, name: 'y_bound', dtype: 'int32' };
  return [y, { ...y, name: 'y_mask', dtype: 'bool' }, ...(labels[0].bounded ? [bound] : [])];
}

/** `y`, `y_mask` and `y_bound` from columns that hold one value for each row. */
export function labelTensors(labels: LabelColumn[], rows: number): Record<string, Tensor> {
  if (labels.length === 0) return {};
  const [{ bounded }] = labels;
  const shape = [rows, labels.length];
  const y = new Float32Array(rows * labels.length);
  const bits = new Uint32Array(y.buffer);
  const mask = new Uint8Array(y.length);
  const bound = new Int32Array(bounded ? y.length : 0);
  labels.forEach((label, task) => {
    const bounds = boundsOf(label);
    for (let row = 0, at = task; row < rows; row++, at += labels.length) {
      const value = valueOf(label, row);
      mask[at] = Number(!Number.isNaN(value));
      // The sign and payload of a NaN differ between processors, and a bundle's bytes must not.
      if (mask[at]) y[at] = value;
      else bits[at] = 0x7fc00000;
      if (bounds) bound[at] = bounds[row];
    }
  });
  return {
    y: { dtype: 'float32', shape, data: y },
    y_mask: { dtype: 'bool', shape, data: mask },
    ...(bounded && { y_bound: { dtype: 'int32', shape, data: bound } }),
  };
}
