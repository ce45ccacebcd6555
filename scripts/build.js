// Builds everything into dist/, or only the parts named: node, electron, renderer, types, notices.
import { existsSync } from 'node:fs';
import { installNodePackages } from './setup/packages.js';
import { root, runPackage } from './shell.js';

process.chdir(root);
if (!existsSync('node_modules')) installNodePackages();

/** @type {Record<string, () => unknown>} */
const parts = {
  node: async () => {
    await (await import('./build/kernels.js')).default();
    await (await import('./build/node.js')).buildNode();
  },
  electron: async () => (await import('./build/node.js')).buildElectron(),
  renderer: async () => (await import('vite')).build(),
  types: () => runPackage('typescript/bin/tsc', '--project', 'tsconfig.library.json'),
};

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(parts)) await parts[name]();
