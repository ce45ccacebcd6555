import { readFileSync } from 'node:fs';
import { requireWebAssembly } from '../addressSpace.ts';
import { packagePath } from '../resources.ts';

const PAGE = 65_536;
const modules = new Map<string, WebAssembly.Module>();

/**
 * An instance of `assembly/NAME.ts`. Kernels allocate nothing: the caller lays out their memory with `reserve` and
 * passes addresses.
 */
export class Kernel<Exports> {
  readonly exports: Exports;
  private readonly memory: WebAssembly.Memory;
  private end: number;

  constructor(name: string) {
    requireWebAssembly();
    const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(packagePath(`dist/kernels/${name}.wasm`)));
    modules.set(name, module);
    const { exports } = new WebAssembly.Instance(module);
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.end = this.memory.buffer.byteLength; // The kernel's own constants lie below.
  }

  /** Read it anew after `reserve`, which can detach the old one. */
  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  /** The address of `bytes` of memory, aligned for SIMD. It is zero unless it was released before. */
  reserve(bytes: number): number {
    const address = this.end;
    this.end += Math.ceil(bytes / 64) * 64;
    const missing = this.end - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE));
    return address;
  }

  /** Gives back the memory at `address` and all that was reserved after it. */
  release(address: number): void {
    this.end = address;
  }

  /** Reserves memory for a copy of `array`. */
  put(array: ArrayBufferView): number {
    const address = this.reserve(array.byteLength);
    new Uint8Array(this.buffer).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return address;
  }
}
