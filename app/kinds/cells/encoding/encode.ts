import { basename } from 'node:path';
import { type Column, takeRows } from '../../../dataset/column.ts';
import type { EncodedRows, Tensor } from '../../../dataset/encoder.ts';
import { readH5ad } from '../../../formats/anndata/file.ts';
import { type Frame, frameOf } from '../../../formats/anndata/frame.ts';
import {
  type Csr,
  log1p,
  normalizeRows,
  selectColumns,
  stack,
  toDense,
  zeroNonFinite,
} from '../../../formats/anndata/matrix/csr.ts';
import type { Matrix } from '../../../formats/anndata/matrix/matrix.ts';
import { matrixAt, type Place } from '../../../formats/anndata/matrix/place.ts';
import { type Deal, dealOf, lowerBound, partsOf, readDense, readSparse } from '../../../formats/anndata/matrix/rows.ts';
import type { Origin } from '../../../formats/anndata/origin.ts';
import { find, product } from '../../../formats/hdf5/tree.ts';
import { InputError } from '../../../runtime/errors.ts';
import { HALF_MAX, toHalf } from '../../../runtime/half.ts';
import { defineTask } from '../../../runtime/task.ts';

/** How one matrix of the file becomes one tensor. The steps apply in the order of the fields. */
export interface TensorPlan {
  name: string;
  place: Place;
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

export const encodeCells = defineTask(
  'cells.encode',
  (
    { origin, plans, lists, table }: { origin: Origin; plans: TensorPlan[]; lists: Uint32Array[]; table: boolean },
    job,
  ) =>
    readH5ad(origin, (root): EncodedRows[] => {
      const deal = dealOf(...lists);
      const tables = table ? tablesOf(frameOf(find(root, 'obs'), 'obs'), deal) : [];
      const encoded = lists.map((_, list): EncodedRows => ({ tensors: {}, table: tables[list] ?? {} }));
      for (const plan of plans) {
        job.check();
        const genes = plan.place.keys[0] === 'raw' ? ['raw', 'var'] : ['var'];
        const nameOf = (gene: number) => frameOf(find(root, ...genes), genes.join('/')).names(Uint32Array.of(gene))[0];
        tensorsOf(matrixAt(root, plan.place), plan, deal, basename(origin.path), nameOf).forEach((tensors, list) =>
          Object.assign(encoded[list].tensors, tensors),
        );
      }
      return encoded;
    }),
);

function tablesOf(obs: Frame, { lists, rows }: Deal): Record<string, Column>[] {
  const columns: [string, Column][] = [['id', { type: 'text', values: obs.names(rows) }]];
  for (const { name } of obs.columns)
    columns.push([RESERVED.includes(name) ? `obs.${name}` : name, obs.column(name).read(rows)]);
  return lists.map((list) => {
    const places = list.map((row) => lowerBound(rows, row));
    return Object.fromEntries(columns.map(([name, column]) => [name, takeRows(column, places)]));
  });
}

function tensorsOf(
  matrix: Matrix,
  plan: TensorPlan,
  deal: Deal,
  file: string,
  nameOf: (gene: number) => string,
): Record<string, Tensor>[] {
  const { name, dtype } = plan;
  const where = `${matrix.path} in ${file}`;
  const values = (data: Float32Array, shape: number[]): Tensor => ({ dtype, shape, data: cast(data, dtype, where) });
  const dense = (data: Float32Array, list: number) => ({
    [name]: values(data, [deal.lists[list].length, plan.columns?.length ?? matrix.width]),
  });
  if (!plan.sparse && !plan.columns && !plan.normalize && !plan.log1p) return readDense(matrix, deal).map(dense);
  const thinned = plan.columns || matrix.layout === 'dense';
  const step = thinned ? Math.ceil((THINNED_VALUES * matrix.height) / (product(matrix.data.shape) + 1)) : Infinity;
  const parts = Array.from(partsOf(deal, step), (part) =>
    readSparse(matrix, part).map((csr) => transformed(csr, plan, where, nameOf)),
  );
  const lists = deal.lists.map((_, list) => stack(parts.map((part) => part[list])));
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
