// Builds everything into dist/, or only the parts named: node, electron, renderer, types.
import buildKernels from './build/kernels.js';
import { buildElectron, buildNode } from './build/node.js';
import { root } from './shell.js';

/** @type {Record<string, () => Promise<unknown>>} */
const parts = {
  node: () => buildKernels().then(buildNode),
  electron: buildElectron,
  renderer: async () => (await import('vite')).build(),
};

process.chdir(root);
const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : Object.keys(parts)) await parts[name]();
