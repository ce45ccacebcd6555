// The WebAssembly codecs of numcodecs, as scripts/build/kernels.js lays them out. Each is loaded when it is first needed.
import { createRequire } from 'node:module';
import { requireWebAssembly } from '../../runtime/addressSpace.ts';
import { packagePath } from '../../runtime/resources.ts';

type Name = 'blosc' | 'lz4' | 'zstd';

interface Codec {
  decompress(packed: Uint8Array): Uint8Array;
  free_result(): void;
}

const loaded = new Map<Name, Codec>();

function load(name: Name): Codec {
  requireWebAssembly();
  const path = packagePath(`dist/kernels/zarr/${name}.cjs`);
  const { create, binary } = createRequire(import.meta.url)(path) as {
    create: (settings: object) => unknown;
    binary: Uint8Array<ArrayBuffer>;
  };
  let instance: WebAssembly.Instance | undefined;
  // Emscripten turns its settings into the module, and does so at once if it is handed an instance.
  const settings = {
    print: () => undefined,
    printErr: () => undefined,
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => unknown) {
      return receive((instance = new WebAssembly.Instance(new WebAssembly.Module(binary), imports)));
    },
  };
  create(settings);
  if (!instance) throw new Error(`The ${name} codec did not load.`);
  return settings as unknown as Codec;
}

/** Undefined if the codec refuses the bytes. */
export function decompress(name: Name, packed: Uint8Array): Buffer | undefined {
  const codec = loaded.get(name) ?? load(name);
  // A codec that fails is not used again: it leaks, and may have trapped.
  loaded.delete(name);
  let view: Uint8Array;
  try {
    view = codec.decompress(packed);
  } catch {
    return undefined;
  }
  const content = Buffer.from(view);
  codec.free_result();
  loaded.set(name, codec);
  return content;
}
