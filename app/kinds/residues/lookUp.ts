import { Kernel } from '../../runtime/kernels/load.ts';

/** Writes the entry of each byte of `source[start:end]` to the target, one after another from its byte `at` on. */
export type LookUp = (source: Uint8Array, start: number, end: number, at: number) => void;

/** Twenty amino acids as float32. */
const LARGEST_ENTRY = 80;
/** Few enough bytes that their entries stay in the processor's cache. */
const STEP = 2048;
const OVERRUN = 16;

interface Exports {
  lookUp(table: number, size: number, source: number, count: number, target: number): void;
}

/** This thread's kernel. Its loop is most of an export, and even with both copies takes a third of JavaScript's time. */
class LookUpKernel {
  private readonly kernel = new Kernel<Exports>('lookUp');
  private readonly table = this.kernel.reserve(256 * LARGEST_ENTRY + OVERRUN);
  private readonly input = this.kernel.reserve(STEP + OVERRUN);
  private readonly output = this.kernel.reserve(STEP * LARGEST_ENTRY + OVERRUN);
  private readonly memory = new Uint8Array(this.kernel.buffer);
  private loaded?: Uint8Array;
  /** The last output. Most records are as long as the one before, and a new view costs as much as a read's bases. */
  private entries = this.memory.subarray(0, 0);

  /** The entries of up to STEP bytes, until the next call. */
  run(table: Uint8Array, source: Uint8Array): Uint8Array {
    const size = table.length / 256;
    if (table !== this.loaded) this.memory.set((this.loaded = table), this.table);
    this.memory.set(source, this.input);
    this.kernel.exports.lookUp(this.table, size, this.input, source.length, this.output);
    const bytes = size * source.length;
    if (this.entries.length !== bytes) this.entries = this.memory.subarray(this.output, this.output + bytes);
    return this.entries;
  }
}

let instance: LookUpKernel | undefined;

/** `table` has 256 entries of one size. */
export function lookUpInto(tensor: ArrayBufferView, table: Uint8Array): LookUp {
  const kernel = (instance ??= new LookUpKernel());
  const target = new Uint8Array(tensor.buffer, tensor.byteOffset, tensor.byteLength);
  const size = table.length / 256;
  return ({ buffer, byteOffset }, start, end, at) => {
    for (; start < end; start += STEP, at += STEP * size) {
      target.set(kernel.run(table, new Uint8Array(buffer, byteOffset + start, Math.min(STEP, end - start))), at);
    }
  };
}
