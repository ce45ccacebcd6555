import type { Column } from '../../../dataset/column.ts';
import type { EncodedRows, Encoder, Tensor } from '../../../dataset/encoder.ts';
import type { TaskCall } from '../../../runtime/job.ts';
import type { MoleculeContext } from '../dataset.ts';

/** One list of records on its way to a task: what its tensors are made from, and its text. */
export interface Rows<Material> {
  material: Material;
  table: Record<string, Column>;
}

/** One way of turning molecules into tensors. */
export interface Encoding {
  prepare(context: MoleculeContext, records: { train: Uint32Array; kept: Uint32Array }): Promise<Prepared>;
}

export interface Prepared extends Pick<Encoder, 'tensors' | 'fitted' | 'warnings' | 'bytes'> {
  /** Completes "Molecules were encoded as". */
  method: string;
  encode(rowsOf: <Material>(materialOf: (rows: Uint32Array) => Material) => Rows<Material>[]): TaskCall<EncodedRows[]>;
}

export function tensorsFor<Material>(
  lists: Rows<Material>[],
  make: (material: Material) => Record<string, Tensor>,
): EncodedRows[] {
  return lists.map(({ material, table }) => ({ tensors: make(material), table }));
}

export function offsetsOf(lengths: ArrayLike<number>): Tensor {
  const data = new BigInt64Array(lengths.length + 1);
  for (let i = 0; i < lengths.length; i++) data[i + 1] = data[i] + BigInt(lengths[i]);
  return { dtype: 'int64', shape: [data.length], data };
}

export type FlagDtype = 'float32' | 'float16' | 'uint8';

const FLOAT16_ONE = 0x3c00;

/** A tensor of zeros for values that are 0 or 1, and what stands for 1 in its array. */
export function flagTensor(
  dtype: FlagDtype,
  shape: number[],
): { tensor: Tensor; data: Uint8Array | Uint16Array | Float32Array; one: number } {
  const size = shape.reduce((a, b) => a * b, 1);
  const data = new { float32: Float32Array, float16: Uint16Array, uint8: Uint8Array }[dtype](size);
  return { tensor: { dtype, shape, data }, data, one: dtype === 'float16' ? FLOAT16_ONE : 1 };
}
