import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../shell.js';
import { noticesFor } from './notices.js';

/** @type {{ dependencies: Record<string, string> }} */
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// Node 18 is what the oldest supported Electron carries. The dependencies load files of their own at run time and stay
// outside; zod is one only for its types. All else is bundled, since every thread pays for each module that it loads.
/** @type {import('esbuild').BuildOptions} */
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node18',
  external: ['electron', 'bufferutil', 'utf-8-validate', ...Object.keys(dependencies).filter((name) => name !== 'zod')],
  mainFields: ['module', 'main'],
  logLevel: 'warning',
};

/** The library, the command line and the worker threads. */
export async function buildNode() {
  rmSync(join(root, 'dist/node'), { recursive: true, force: true });
  const { metafile } = await build({
    ...shared,
    metafile: true,
    entryPoints: ['app/index.ts', 'main/cli/cli.ts', 'main/workspace/sessionThread.ts', 'main/workspace/taskThread.ts'],
    entryNames: '[name]',
    outdir: 'dist/node',
    format: 'esm',
    splitting: true,
    banner: {
      js: "import { createRequire as requireFor } from 'node:module'; const require = requireFor(import.meta.url);",
    },
  });
  writeFileSync(join(root, 'dist/node/NOTICES.md'), noticesFor(Object.keys(metafile.inputs)));
  chmodSync(join(root, 'dist/node/cli.js'), 0o755);
}

/** Electron 25 loads its main script, and every Electron a sandboxed preload, only as CommonJS. */
export async function buildElectron() {
  await build({
    ...shared,
    entryPoints: ['main/electron/main.ts'],
    outfile: 'dist/electron/main.cjs',
    define: { 'import.meta.url': 'moduleUrl' },
    banner: { js: "'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  await build({ ...shared, entryPoints: ['preload/bridge.ts'], outfile: 'dist/electron/preload.cjs' });
}
