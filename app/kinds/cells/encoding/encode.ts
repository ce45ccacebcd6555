import { type Column, takeRows } from '../../../dataset/column.ts';
import type { EncodedRows, Tensor } from '../../../dataset/encoder.ts';
import {
  type Csr,
  log1p,
  normalizeRows,
  selectColumns,
  stack as stackRows,
  toDense,
  zeroNonFinite,
} from '../../../formats/anndata/matrix/csr.ts';
import { matrixAt } from '../../../formats/anndata/matrix/place.ts';
import { type Deal, dealOf, lowerBound, partsOf, readDense } from '../../../formats/anndata/matrix/rows.ts';
import { joinObs, obsIn, type ObsRows, type StackedColumn } from '../../../formats/anndata/stack/frames.ts';
import { endToEnd, narrowed, sparseIn, type Stacked } from '../../../formats/anndata/stack/matrices.ts';
import { dealIn, readStack, type Stack } from '../../../formats/anndata/stack/reader.ts';
import type { H5Group } from '../../../formats/hdf5/tree.ts';
import { discard, zeroedBuffer } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import { HALF_MAX, toHalf } from '../../../runtime/half.ts';
import type { TaskCall } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { varOf } from '../source/contents.ts';

/** How one matrix becomes one tensor. The steps apply in the order of the fields. */
export interface TensorPlan {
  name: string;
  matrix: Stacked;
  /** Whether NaN and infinite values count as 0. */
  finite?: boolean;
  normalize?: number;
  log1p?: boolean;
  columns?: Int32Array;
  dtype: 'float32' | 'float16' | 'uint8';
  sparse: boolean;
}

/** Every shard's table has these columns of its own, so a column of obs with such a name is stored as `obs.NAME`. */
const RESERVED = ['index', 'id'];

/** How many stored values are read at once when the tensor keeps only a part of them. */
const THINNED_VALUES = 2 ** 22;

interface Work {
  stack: Stack;
  plans: TensorPlan[];
  lists: Uint32Array[];
  /** The columns of obs, if a table is wanted. */
  columns?: StackedColumn[];
}

/** Each file is read once, for its part of the table and of every tensor. */
const encode = defineTask('cells.encode', ({ stack, plans, lists, columns }: Work, job) =>
  readStack(stack, (reader): EncodedRows[] => {
    const deal = dealOf(...lists);
    const parts = reader.each(deal.rows, (root, file) => {
      const own = dealIn(stack, file, deal);
      const obs = columns ? [obsIn(stack, root, file, columns, own.rows)] : [];
      const tensors = plans.map((plan) => (job.check(), tensorsOf(root, plan, file, own, stack.origins[file].name)));
      return { obs, tensors };
    });
    const tables =
      columns &&
      tablesOf(
        columns,
        parts.flatMap(({ obs }) => obs),
        deal,
      );
    return lists.map((_, list) => {
      const tensors = plans.flatMap((_, plan) => joinTensors(parts.map((part) => part.tensors[plan][list])));
      return { tensors: Object.fromEntries(tensors), table: tables?.[list] ?? {} };
    });
  }),
);

export function encodeCells({ plans, ...work }: Work): TaskCall<EncodedRows[]> {
  return encode({
    ...work,
    plans: plans.map((plan) => ({ ...plan, matrix: narrowed(plan.matrix, work.stack, ...work.lists) })),
  });
}

function tablesOf(infos: StackedColumn[], parts: ObsRows[], { lists, rows }: Deal): Record<string, Column>[] {
  const obs = joinObs(infos, parts);
  const columns: [string, Column][] = [['id', { type: 'text', values: obs.names }]];
  infos.forEach(({ name }, i) => columns.push([RESERVED.includes(name) ? `obs.${name}` : name, obs.columns[i]]));
  return lists.map((list) => {
    const places = list.map((row) => lowerBound(rows, row));
    return Object.fromEntries(columns.map(([name, column]) => [name, takeRows(column, places)]));
  });
}

/** Each file's rows of one matrix, one under another. */
function joinTensors(parts: Record<string, Tensor>[]): [string, Tensor][] {
  return Object.entries(parts[0]).map(([name, { dtype, shape }]) => {
    const arrays = parts.map((part) => part[name].data);
    const data = dtype === 'int64' ? joinOffsets(arrays as BigInt64Array[]) : endToEnd(arrays, zeroedBuffer);
    if (parts.length > 1) arrays.forEach(discard);
    const height = dtype === 'int64' ? data.length : parts.reduce((sum, part) => sum + part[name].shape[0], 0);
    return [name, { dtype, shape: [height, ...shape.slice(1)], data }];
  });
}

function joinOffsets([first, ...others]: BigInt64Array[]): BigInt64Array {
  let last = first[first.length - 1];
  const moved = others.map((offsets) => {
    const start = last;
    last += offsets[offsets.length - 1];
    return offsets.subarray(1).map((offset) => start + offset);
  });
  return endToEnd([first, ...moved]);
}

/** For each list, its rows of one file. */
function tensorsOf(
  root: H5Group,
  plan: TensorPlan,
  file: number,
  deal: Deal,
  fileName: string,
): Record<string, Tensor>[] {
  const { name, dtype, matrix } = plan;
  const { place, layout, stored, columns: aligned } = matrix.pieces[file];
  const own = matrixAt(root, place);
  const where = `${own.path} in ${fileName}`;
  const nameOf = (gene: number) => varOf(root, place.keys).names(Uint32Array.of(aligned?.indexOf(gene) ?? gene))[0];
  const values = (data: Float32Array, shape: number[]): Tensor => ({ dtype, shape, data: cast(data, dtype, where) });
  const dense = (data: Float32Array, list: number) => ({
    [name]: values(data, [deal.lists[list].length, plan.columns?.length ?? matrix.width]),
  });
  const changed = plan.sparse || plan.columns || aligned || plan.normalize || plan.log1p;
  if (!changed) return readDense(own, deal).map(dense);
  const held = layout === 'dense' ? Math.max(stored, own.height * matrix.width) : stored;
  const step =
    plan.columns || aligned || layout === 'dense' ? Math.ceil((THINNED_VALUES * own.height) / (held + 1)) : Infinity;
  const parts = Array.from(partsOf(deal, step), (part) =>
    sparseIn(root, matrix, file, part).map((csr) => transformed(csr, plan, where, nameOf)),
  );
  const lists = deal.lists.map((_, list) => stackRows(parts.map((part) => part[list])));
  if (!plan.sparse) return lists.map(toDense).map(dense);
  return lists.map(({ data, indices, indptr }) => ({
    [`${name}.data`]: values(data, [data.length]),
    [`${name}.indices`]: { dtype: 'int32', shape: [indices.length], data: indices },
    [`${name}.indptr`]: { dtype: 'int64', shape: [indptr.length], data: BigInt64Array.from(indptr, BigInt) },
  }));
}

function transformed(csr: Csr, plan: TensorPlan, where: string, nameOf: (gene: number) => string): Csr {
  if (plan.finite) zeroNonFinite(csr);
  const stray = plan.normalize || plan.log1p ? csr.data.findIndex((value) => !(value >= 0 && value < Infinity)) : -1;
  if (stray >= 0) {
    throw new InputError(
      `${where} holds ${shown(csr.data[stray])}, which is not a count, for the gene ${nameOf(csr.indices[stray])}, so it cannot be normalised or logged.`,
      'Choose counts with --layer, or leave out --normalize and --log1p.',
    );
  }
  if (plan.normalize) normalizeRows(csr, plan.normalize);
  const selected = plan.columns ? selectColumns(csr, plan.columns) : csr;
  if (plan.log1p) log1p(selected);
  return selected;
}

function shown(value: number): number {
  return Number(value.toPrecision(6));
}

/** Refuses a value that the type would wrap, truncate or turn into infinity. */
function cast(data: Float32Array, dtype: TensorPlan['dtype'], where: string): Tensor['data'] {
  if (dtype === 'float32') return data;
  const narrow = dtype === 'uint8' ? new Uint8Array(data.length) : new Uint16Array(data.length);
  for (let i = 0; i < data.length; i++) {
    const value = data[i];
    if (value === 0) continue;
    narrow[i] = dtype === 'uint8' ? value : toHalf(value);
    if (dtype === 'uint8' ? narrow[i] !== value : Math.abs(value) > HALF_MAX) {
      throw new InputError(
        `${where} gives the value ${shown(value)}, which ${dtype} cannot hold.`,
        'Use --dtype float32.',
      );
    }
  }
  return narrow;
}
