// Checks formatting, lint, types and the direction of imports. With --fix it first mends what can be mended.
import { execFileSync, spawn } from 'node:child_process';
import { installNodePackages, installPythonPackages } from './setup/packages.js';
import { root, run, runPackage } from './shell.js';

const fix = process.argv.includes('--fix');
installNodePackages();
const python = installPythonPackages();
const pythonSource = execFileSync('git', ['ls-files', '*.py', ':!conformance', ':!fixtures'], {
  cwd: root,
  encoding: 'utf8',
});

runPackage('prettier/bin/prettier.cjs', fix ? '--write' : '--check', '--log-level=warn', '.');
run(python, ['-m', 'ruff', 'format', '--quiet', ...(fix ? [] : ['--diff'])]);
run(python, ['-m', 'ruff', 'check', '--quiet', ...(fix ? ['--fix'] : [])]);
// ESLint takes as long as the three that follow, so it runs beside them.
const eslint = ['node_modules/eslint/bin/eslint.js', '--max-warnings=0', ...(fix ? ['--fix'] : [])];
spawn(process.execPath, eslint, { cwd: root, stdio: 'inherit' }).on('exit', (status) => {
  process.exitCode = status ?? 1;
});
runPackage('typescript/bin/tsc');
runPackage('dependency-cruiser/bin/dependency-cruise.mjs', 'app', 'main', 'preload', 'renderer');
run(python, ['-m', 'mypy', ...pythonSource.trim().split('\n')]);
