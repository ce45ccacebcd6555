// Stores a recipe, a project, a split table and a bundle, as this source writes them, in a new folder of fixtures/.
// Run it once for each format that is released, after a build: `node scripts/fixtures.js format-1`.
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { root } from './shell.js';

if (!/^format-\d+$/.test(process.argv[2])) {
  console.error('Name the folder, such as format-2.');
  process.exit(2);
}
await runnerImport(join(root, 'scripts/fixtures/store.ts'), { configFile: false, logLevel: 'error' });
