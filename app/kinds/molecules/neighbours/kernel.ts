import { Kernel } from '../../../runtime/kernels/load.ts';
import type { Fingerprints } from '../chemistry/fingerprint.ts';

/** How many targets the kernel compares at once. */
export const LANES = 128;

interface Exports {
  countBits(packed: number, count: number, stride: number, starts: number): number;
  listBits(packed: number, count: number, stride: number, bits: number): void;
  loadBlock(address: number, length: number, starts: number, bits: number, count: number): void;
  findPairs(starts: number, bits: number, count: number, lead: number, floor: number, out: number): number;
  findNearest(starts: number, bits: number, count: number, offset: number, best: number, nearest: number): void;
}

export type TanimotoKernel = Kernel<Exports>;

/** The set bits of some fingerprints, in the kernel's memory. */
export interface BitList {
  starts: number;
  bits: number;
  count: number;
}

let instance: TanimotoKernel | undefined;

/** Lends this thread's kernel, and takes back all the memory that `work` reserved. */
export function withKernel<T>(work: (kernel: TanimotoKernel) => T): T {
  const kernel = (instance ??= new Kernel<Exports>('tanimoto'));
  const mark = kernel.reserve(0);
  try {
    return work(kernel);
  } finally {
    kernel.release(mark);
  }
}

export function listBits(kernel: TanimotoKernel, { bytes, stride }: Fingerprints, rows: Uint32Array): BitList {
  const count = rows.length;
  const packed = kernel.reserve(count * stride);
  const memory = new Uint8Array(kernel.buffer);
  for (let i = 0, next = 1; i < count; i = next++) {
    while (rows[next] === rows[next - 1] + 1) next++;
    memory.set(bytes.subarray(rows[i] * stride, (rows[next - 1] + 1) * stride), packed + i * stride);
  }
  const starts = kernel.reserve(4 * (count + 1));
  const bits = kernel.reserve(2 * kernel.exports.countBits(packed, count, stride, starts));
  kernel.exports.listBits(packed, count, stride, bits);
  return { starts, bits, count };
}

/** Loads the targets into the kernel a block at a time, and yields the place of each block's first. */
export function* eachBlock(
  kernel: TanimotoKernel,
  { starts, bits, count }: BitList,
  length: number,
): Generator<number> {
  const block = kernel.reserve(length * LANES);
  for (let first = 0; first < count; first += LANES) {
    kernel.exports.loadBlock(block, length, starts + 4 * first, bits, Math.min(LANES, count - first));
    yield first;
  }
}
