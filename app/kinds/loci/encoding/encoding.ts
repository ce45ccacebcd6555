import type { Scheme, Tensor } from '../../../dataset/encoder.ts';
import type { TaskCall } from '../../../runtime/job.ts';

/** One way to make tensors of loci. */
export interface Encoding extends Pick<Scheme, 'tensors' | 'tables' | 'method' | 'warnings'> {
  /** The task that gives the tensors of each list of loci, none of which is dropped. */
  encode(lists: Uint32Array[]): TaskCall<Record<string, Tensor>[]>;
}
