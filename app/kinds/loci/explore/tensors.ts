// The tensors of one locus, from the encoder that exports them.
import { checkedRows } from '../../../dataset/column.ts';
import type { Along, Tensor, TensorSchema } from '../../../dataset/encoder.ts';
import { fromFloat16 } from '../../../steps/bundle/reading/excerpt.ts';
import type { LocusContext } from '../dataset.ts';
import { encodingOf } from '../encoder.ts';
import { windowStart } from '../source/windows.ts';

/** Of one tensor. Borzoi's sequence has this many. */
const MOST_VALUES = 2 ** 21;

/** A tensor as it is stored, with its margins. Each is [lines, positions, values], if its other axes are joined. */
export interface StoredTensor extends Pick<TensorSchema, 'name' | 'dtype' | 'names' | 'axes'> {
  shape: number[];
  along: Along;
  /** On the genome. */
  start: number;
  end: number;
  /** The part that `data` holds, which is all of it unless it is very large: the first lines, and the middle positions. */
  lines: number;
  first: number;
  positions: number;
  /** For each position of each line. */
  values: number;
  data: Float32Array;
}

export interface LocusTensors {
  contig: number;
  minus: boolean;
  tensors: StoredTensor[];
  /** Why there are none. */
  dropped?: string;
  warnings: string[];
}

const product = (sizes: number[]): number => sizes.reduce((all, size) => all * size, 1);

function stored({ name, dtype, names, axes, along }: TensorSchema, tensor: Tensor, centre: number): StoredTensor {
  if (!along) throw new Error(`${name} does not say how it lies along the genome.`);
  const shape = tensor.shape.slice(1);
  const [length, values] = [shape[along.axis], product(shape.slice(along.axis + 1))];
  const positions = Math.min(length, Math.floor(MOST_VALUES / values));
  const lines = Math.min(product(shape.slice(0, along.axis)), Math.floor(MOST_VALUES / values / positions));
  const first = (length - positions) >> 1;
  const data = new Float32Array(lines * positions * values).map((_, i) => {
    const line = Math.floor(i / values / positions);
    const value = Number(tensor.data[i + (line * (length - positions) + first) * values]);
    return dtype === 'float16' ? fromFloat16(value) : value;
  });
  const start = windowStart(centre, length * along.step);
  const end = start + length * along.step;
  return { name, dtype, names, axes, shape, along, start, end, lines, first, positions, values, data };
}

/** They do not depend on the split, so a locus that only the split or a filter drops has them too. */
export async function tensorsOf(context: LocusContext, record: number): Promise<LocusTensors> {
  const { dataset, job } = context;
  const rows = checkedRows([record], dataset.length);
  const { tensors, encode, warnings } = encodingOf(context);
  const { contig, centre, minus } = dataset.loci;
  const locus = { contig: contig[record], minus: minus[record] === 1, warnings };
  const dropped = dataset.dropped.get(record);
  if (dropped) return { ...locus, tensors: [], dropped };
  const [encoded] = await job.run(encode([rows]));
  return { ...locus, tensors: tensors.map((schema) => stored(schema, encoded[schema.name], centre[record])) };
}
