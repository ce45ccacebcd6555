// The tensors of single loci, for the library.
import type { RecordOptions } from '../../../dataset/dataset.ts';
import type { Tensor } from '../../../dataset/encoder.ts';
import type { Job } from '../../../runtime/job.ts';
import { profileEncoding, type Subject } from './profile.ts';

/** A profile as the defaults make it, with no margin. A locus that is dropped has neither part. */
export interface LocusData {
  /** One-hot float32, [length, 4], if there is a reference. */
  sequence?: Tensor;
  /** Depth, float32 [tracks, track length], if there are tracks. */
  coverage?: Tensor;
}

export async function readProfiles(
  { genome, loci, shape, tracks, dropped }: Subject['dataset'] & { dropped: ReadonlyMap<number, string> },
  rows: Uint32Array,
  job: Job,
  { handleN }: RecordOptions,
): Promise<LocusData[]> {
  if (!genome.reference && tracks.list.length === 0) return Array.from(rows, () => ({}));
  const dataset = { genome, loci, tracks, shape: { ...shape, jitter: 0 } };
  const encoding = genome.reference ? ({ dtype: 'float32', handleN } as const) : {};
  const kept = rows.filter((row) => !dropped.has(row));
  const [tensors] = await job.run(profileEncoding({ dataset, recipe: { encoding } }).encode([kept]));
  const rowOf = ({ dtype, shape: [count, ...axes], data }: Tensor, i: number): Tensor => {
    const size = data.length / count;
    return { dtype, shape: axes, data: data.slice(i * size, (i + 1) * size) };
  };
  let next = 0;
  return Array.from(rows, (row) => {
    if (dropped.has(row)) return {};
    const i = next++;
    return Object.fromEntries(Object.entries(tensors).map(([name, tensor]) => [name, rowOf(tensor, i)]));
  });
}
