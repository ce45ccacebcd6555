import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('The installation has no package.json.');
  return findRoot(dirname(folder));
}

// Threads and WebAssembly cannot load from Electron's archive, so a packaged app keeps its files unpacked beside it.
const root = findRoot(dirname(fileURLToPath(import.meta.url))).replace(/\.asar$/, '.asar.unpacked');

/** A file that ships with the package, wherever that is installed: `packagePath('resources/load.py')`. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
