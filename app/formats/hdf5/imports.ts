// The compression filters were built for an h5wasm that exported all of the C library. This one exports little of it,
// and a filter that calls a missing function aborts. Here are those that they call while they unpack.
import { inflateSync } from 'node:zlib';
import { isBadData } from '../bgzf/file.ts';

const Z_OK = 0;
const Z_DATA_ERROR = -3;

/** What the functions need of the instance, which does not exist until they do. */
export interface Runtime {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
}

/** The filters print only to say that they failed, which HDF5 reports too. */
const PRINTING = ['puts', 'fputc', 'fwrite', 'fiprintf', '__small_fprintf'];
/** There is one thread, so these have nothing to release. */
const RELEASING = ['mutex', 'cond', 'attr', 'barrier'].map((what) => `pthread_${what}_destroy`);

export function missingImports(runtime: () => Runtime): Record<string, (...values: number[]) => number> {
  const heap = (): Buffer => Buffer.from(runtime().memory.buffer);
  let errno = 0;
  return {
    ...Object.fromEntries([...PRINTING, ...RELEASING].map((name) => [name, () => 0])),

    __errno_location: () => (errno ||= runtime().malloc(4)),

    memcmp: (a, b, length) => heap().compare(heap(), b, b + length, a, a + length),

    ldexp: (value, exponent) => value * 2 ** exponent,

    // zlib, as a codec within blosc.
    uncompress(target, targetLength, source, sourceLength) {
      const bytes = heap();
      const maxOutputLength = bytes.readUInt32LE(targetLength);
      try {
        const content = inflateSync(bytes.subarray(source, source + sourceLength), { maxOutputLength });
        bytes.writeUInt32LE(content.copy(bytes, target), targetLength);
        return Z_OK;
      } catch (error) {
        if (isBadData(error)) return Z_DATA_ERROR;
        throw error;
      }
    },

    // The environment is empty: a user's HDF5_DRIVER or BLOSC_NTHREADS is meant for other builds than this.
    environ_sizes_get(count, size) {
      for (const address of [count, size]) heap().writeUInt32LE(0, address);
      return 0;
    },
    environ_get: () => 0,
  };
}
