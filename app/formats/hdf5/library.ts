import type { Module } from 'h5wasm';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { requireWebAssembly } from '../../runtime/addressSpace.ts';
import { packagePath } from '../../runtime/resources.ts';
import { failureOf } from './failure.ts';
import { type FileSystem, guard, type Watch } from './guards.ts';
import { missingImports, type Runtime } from './imports.ts';

export type H5Module = typeof Module;

/** The HDF5 library, as compiled to WebAssembly by h5wasm. */
export interface Library {
  h5: H5Module;
  /** Makes a call to the library about the object at `path` ('' to open a file), and throws if it reports a failure. */
  call<T>(path: string, action: () => T): T;
}

let compiled: WebAssembly.Module | undefined;
let loaded: Promise<Library> | undefined;

export function loadLibrary(): Promise<Library> {
  return (loaded ??= instantiate().catch((error: unknown) => {
    loaded = undefined;
    throw error;
  }));
}

function packageFolder(name: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = folders.map((parent) => join(parent, name)).find((candidate) => existsSync(candidate));
  if (!folder) throw new Error(`The installation lacks ${name}.`);
  return folder;
}

/**
 * h5wasm's own entry point either ignores HDF5's errors or throws them through the C code, which then never closes the
 * file. An instance of our own can collect them instead, and be replaced after a damaged file has made it trap.
 */
async function instantiate(): Promise<Library> {
  requireWebAssembly();
  const factory = pathToFileURL(join(packageFolder('h5wasm'), 'dist/node/hdf5_util.js')).href;
  const { default: create } = (await import(factory)) as { default: (settings: object) => Promise<H5Module> };
  const module = (compiled ??= await WebAssembly.compile(await readFile(packagePath('dist/kernels/hdf5.wasm'))));
  const watch: Watch = { opening: false, log: '' };
  const h5 = await create({
    noInitialRun: true,
    printErr: (text: string) => (watch.outOfMemory ||= /^(Cannot enlarge memory|Failed to grow the heap)/.test(text)),
    // The filters are linked against these imports too.
    instantiateWasm(imports: WebAssembly.Imports, receive: (...made: object[]) => void) {
      Object.assign(
        imports.env,
        missingImports(() => instance.exports as unknown as Runtime),
      );
      const instance = new WebAssembly.Instance(module, imports);
      receive(instance, module);
    },
  });
  const plugins = packagePath('dist/kernels/hdf5');
  while (h5.get_plugin_search_paths().length > 0) h5.remove_plugin_search_path(0);
  h5.insert_plugin_search_path(plugins, 0);
  guard(h5.FS as unknown as FileSystem, plugins, watch);

  function call<T>(path: string, action: () => T): T {
    Object.assign(watch, { opening: path === '', log: '', refusal: undefined, outOfMemory: false, trap: undefined });
    let result: T | undefined;
    try {
      result = action();
    } catch (error) {
      // A RangeError is an address outside the library's memory, or a stack that it overran.
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
        loaded = undefined;
        watch.trap = error;
      } else if (error instanceof Error && error.constructor === Error) {
        // h5wasm's own checks throw plain errors. Any other kind is a fault in our code.
        watch.log = `#0: (): ${error.message}\n${watch.log}`;
      } else throw error;
    }
    const failed = (typeof result === 'number' || typeof result === 'bigint') && result < 0;
    const failure = failureOf(path === '' || path === '/' ? 'the header' : path, watch, failed);
    if (failure) throw failure;
    return result as T;
  }
  return { h5, call };
}
