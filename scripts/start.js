// Installs and builds what is missing or stale, then opens the app on the files given.
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installNodePackages } from './setup/packages.js';
import { root, run } from './shell.js';

const stamp = join(root, 'dist/.built');

function stale() {
  if (!existsSync(stamp)) return true;
  const sources = ['app', 'main', 'preload', 'renderer', 'scripts'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  const built = statSync(stamp).mtimeMs;
  return [...sources, 'package-lock.json'].some((file) => statSync(join(root, file)).mtimeMs > built);
}

installNodePackages();
if (stale()) {
  console.error('Building…');
  run(process.execPath, ['scripts/build.js', 'node', 'electron', 'renderer']);
  writeFileSync(stamp, '');
}
// npm runs scripts in the project's folder, and the user's paths start from where they typed the command.
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(join(root, 'dist/node/cli.js')).href);
