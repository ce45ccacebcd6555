import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.js';

/**
 * A machine that cannot download Electron has a script beside the public test files that prints the folder of another
 * build. This points the `electron` package at that folder, unless the user has already chosen one.
 */
export function useLocalElectron() {
  const script = join(root, '../shared/tools/electron-runtime');
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH || process.platform !== 'linux' || !existsSync(script)) return;
  process.env.ELECTRON_OVERRIDE_DIST_PATH = execFileSync('bash', [script], { encoding: 'utf8' }).trim();
}
