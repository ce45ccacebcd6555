import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run, runNpm } from '../shell.js';

/**
 * Calls `install` unless it has already succeeded for this content of `list`.
 * @param {string} list
 * @param {string} folder
 * @param {() => void} install
 */
function installOnce(list, folder, install) {
  const wanted = readFileSync(join(root, list), 'utf8');
  const record = join(root, folder, `.installed-${list.replaceAll('/', '-')}`);
  if (existsSync(record) && readFileSync(record, 'utf8') === wanted) return;
  console.error(`Installing what ${list} lists…`);
  install();
  writeFileSync(record, wanted);
}

export function installNodePackages() {
  // No package needs its install script, and skipping them also skips this project's own build.
  const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  installOnce('package-lock.json', 'node_modules', () => runNpm(['ci', ...flags]));
}

/**
 * Installs a list of Python packages in the project's own environment, and gives that environment's Python.
 * @param {string} list
 */
export function installPythonPackages(list = 'requirements.txt') {
  const windows = process.platform === 'win32';
  const python = join(root, '.venv', windows ? 'Scripts/python.exe' : 'bin/python');
  if (!existsSync(python)) run(windows ? 'python' : 'python3', ['-m', 'venv', '.venv']);
  const pip = ['-m', 'pip', 'install', '--quiet', '--no-compile'];
  installOnce(list, '.venv', () => run(python, [...pip, '--requirement', list]));
  return python;
}
