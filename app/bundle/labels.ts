import type { Assignment } from '../dataset/assignment.ts';
import { asCategories, type CategoryColumn, type Column, type NumberColumn } from '../dataset/column.ts';
import type { Tensor, TensorSchema } from '../dataset/encoder.ts';
import type { Label, LabelFit } from './manifest.ts';
import { recordsIn } from './stretches.ts';

/** Whole numbers from 0 with no gaps are taken for classes, up to this many. */
const MOST_NUMBERED_CLASSES = 32;

export interface LabelColumn {
  name: string;
  column: NumberColumn | CategoryColumn;
}

export function labelColumn(name: string, column: Column): LabelColumn {
  return { name, column: column.type === 'text' ? asCategories(column) : column };
}

/** A record's value in `y`. */
function valueOf({ column }: LabelColumn, row: number): number {
  if (column.type === 'number') return column.values[row];
  return column.codes[row] < 0 ? NaN : column.codes[row];
}

function classesOf({ column }: LabelColumn): string[] | undefined {
  if (column.type === 'category') return column.categories;
  const seen = new Set([0, 1]);
  for (const value of column.values) {
    if (Number.isNaN(value)) continue;
    if (!Number.isInteger(value) || value < 0 || value >= MOST_NUMBERED_CLASSES) return undefined;
    seen.add(value);
  }
  const numbered = Math.max(...seen) === seen.size - 1 && (seen.size === 2 || column.values.includes(0));
  return numbered ? Array.from(seen, (_, code) => String(code)) : undefined;
}

type EachValue = (visit: (value: number) => void) => void;

/** scikit-learn's "balanced" rule. A class that the training records lack has weight 0. */
function classWeights(each: EachValue, classes: number): LabelFit {
  const counts = new Array<number>(classes).fill(0);
  each((code) => counts[code]++);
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

/** A label as the manifest describes it. `fittedOn` holds indices of splits. */
export function describeLabel(label: LabelColumn, assignment: Assignment, fittedOn: number[]): Label {
  const { names } = assignment;
  const classes = classesOf(label);
  const fit = (parts: number[]): LabelFit => {
    const records = recordsIn(assignment, parts);
    const each: EachValue = (visit) => {
      for (const record of records) if (Number.isFinite(valueOf(label, record))) visit(valueOf(label, record));
    };
    return classes ? classWeights(each, classes.length) : moments(each);
  };
  const others = (held: number): number[] => [...names.keys()].filter((part) => part !== held);
  return {
    name: label.name,
    task: classes ? 'classification' : 'regression',
    classes,
    ...fit(fittedOn),
    heldOut: names.includes('train') ? undefined : Object.fromEntries(names.map((name, i) => [name, fit(others(i))])),
  };
}

export function labelSchemas(labels: LabelColumn[]): TensorSchema[] {
  if (labels.length === 0) return [];
  const names = labels.map(({ name }) => name);
  const y: TensorSchema = { name: 'y', dtype: 'float32', shape: [names.length], layout: { type: 'dense' }, names };
  return [y, { ...y, name: 'y_mask', dtype: 'bool' }];
}

/** `y` and `y_mask` from columns that hold one value for each row. */
export function labelTensors(labels: LabelColumn[], rows: number): Record<string, Tensor> {
  if (labels.length === 0) return {};
  const shape = [rows, labels.length];
  const y = new Float32Array(rows * labels.length);
  const bits = new Uint32Array(y.buffer);
  const mask = new Uint8Array(y.length);
  labels.forEach((label, task) => {
    for (let row = 0, at = task; row < rows; row++, at += labels.length) {
      const value = valueOf(label, row);
      mask[at] = Number(!Number.isNaN(value));
      // The sign and payload of a NaN differ between processors, and a bundle's bytes must not.
      if (mask[at]) y[at] = value;
      else bits[at] = 0x7fc00000;
    }
  });
  return { y: { dtype: 'float32', shape, data: y }, y_mask: { dtype: 'bool', shape, data: mask } };
}
