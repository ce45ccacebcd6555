import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Module } from 'h5wasm';
import { messageOf } from '../../runtime/errors.ts';
import { packagePath } from '../../runtime/resources.ts';
import { type FileSystem, guard, type Watch } from './guards.ts';
import { Malformed } from './tree.ts';

export type H5Module = typeof Module;

/** The HDF5 library, as compiled to WebAssembly by h5wasm. */
export interface Library {
  h5: H5Module;
  /** Makes a call to the library about the object at `path` ('' to open a file), and throws if it reports a failure. */
  call<T>(path: string, action: () => T): T;
}

let loaded: Promise<Library> | undefined;

export function loadLibrary(): Promise<Library> {
  return (loaded ??= instantiate());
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
  const factory = pathToFileURL(join(packageFolder('h5wasm'), 'dist/node/hdf5_util.js')).href;
  const { default: create } = (await import(factory)) as { default: (settings: object) => Promise<H5Module> };
  const h5 = await create({ noInitialRun: true, printErr: () => undefined });
  const plugins = packagePath('dist/kernels/hdf5');
  while (h5.get_plugin_search_paths().length > 0) h5.remove_plugin_search_path(0);
  h5.insert_plugin_search_path(plugins, 0);
  const watch: Watch = { opening: false, log: '' };
  guard(h5.FS as unknown as FileSystem, plugins, watch);

  function call<T>(path: string, action: () => T): T {
    Object.assign(watch, { opening: path === '', log: '', refusal: undefined });
    let result: T | undefined;
    try {
      result = action();
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) loaded = undefined;
      watch.log = `#0: (): ${messageOf(error)}\n${watch.log}`;
    }
    const subject = path === '' || path === '/' ? 'its header' : path;
    if (watch.refusal) throw new Malformed(`${subject} ${watch.refusal}`);
    const causes = Array.from(watch.log.matchAll(/^\s*#\d+: .*?\(\): (.*)/gm), ([, cause]) => cause);
    const failed = (typeof result === 'number' || typeof result === 'bigint') && result < 0;
    if (causes.length === 0 && !failed) return result as T;
    if (causes.some((cause) => cause.startsWith('truncated file'))) throw new Malformed('it is cut short');
    const cause = causes.find((text) => text.startsWith('required filter')) ?? causes.at(-1) ?? 'no cause is given';
    throw new Malformed(`${subject} cannot be read (${cause})`);
  }
  return { h5, call };
}
