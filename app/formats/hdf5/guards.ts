// HDF5 trusts its files. Its only way to the outside is Emscripten's file system, so that is where it is watched.
import { fstatSync, readSync } from 'node:fs';
import { join } from 'node:path';

const STANDARD_ERROR = 2;
const HEAP_SIGNATURE = Buffer.from('GCOL\x01');
const HEAP_HEADER_BYTES = 16;

/** `nfd` is Node's descriptor. */
type Transfer = (
  stream: { fd: number; nfd: number },
  memory: Int8Array,
  offset: number,
  length: number,
  position?: number,
) => number;

export interface FileSystem {
  open: (path: string, ...rest: unknown[]) => unknown;
  fstat: (descriptor: number) => { ino: number };
  read: Transfer;
  write: Transfer;
}

/** What happened during one call of the library. */
export interface Watch {
  /** Whether the call is meant to open a file. */
  opening: boolean;
  /** HDF5 describes each failure on standard error, and h5wasm passes on little else of it. */
  log: string;
  /** Why the call was stopped: it went for another file, or met a heap that it would never leave. */
  refusal?: 'outside' | 'heap';
  outOfMemory?: boolean;
  /** What was thrown, if the library aborted or went astray. */
  trap?: Error;
}

export function guard(files: FileSystem, plugins: string, watch: Watch): void {
  const { open, fstat, read, write } = files;

  files.write = (stream, memory, offset, length, position) => {
    if (stream.fd !== STANDARD_ERROR) return write(stream, memory, offset, length, position);
    watch.log += Buffer.from(memory.buffer, offset, length).toString();
    return length;
  };

  // External links and external storage name other files, which the user never chose to open.
  files.open = (path, ...rest) => {
    if (watch.opening || join(path).startsWith(plugins)) return open(path, ...rest);
    watch.refusal = 'outside';
    return open('', ...rest);
  };

  // HDF5 answers from its cache for an inode that it already has open, even if the file has since been written again.
  let inode = 0;
  files.fstat = (descriptor) => Object.assign(fstat(descriptor), watch.opening && { ino: ++inode });

  files.read = (stream, memory, offset, length, position) => {
    const count = read(stream, memory, offset, length, position);
    const bytes = Buffer.from(memory.buffer, offset, count);
    const isHeap = count >= HEAP_HEADER_BYTES && HEAP_SIGNATURE.equals(bytes.subarray(0, HEAP_SIGNATURE.length));
    if (isHeap && position !== undefined && !isSoundHeap(stream.nfd, position, bytes.readUInt32LE(8))) {
      watch.refusal = 'heap';
      bytes.fill(0);
    }
    return count;
  };
}

/** HDF5 2.0 loops for ever on a global heap (specification III.E) whose objects' sizes lead it to a run of zeros. */
function isSoundHeap(descriptor: number, position: number, size: number): boolean {
  if (position + size > fstatSync(descriptor).size) return false;
  const heap = Buffer.allocUnsafe(size);
  readSync(descriptor, heap, 0, size, position);
  for (let at = HEAP_HEADER_BYTES; at + HEAP_HEADER_BYTES <= size;) {
    const length = heap.readUInt32LE(at + 8);
    const isFreeSpace = heap.readUInt16LE(at) === 0;
    const step = isFreeSpace ? length : HEAP_HEADER_BYTES + Math.ceil(length / 8) * 8;
    at += step;
    if (step === 0 || at > size) return false;
  }
  return true;
}
