// Checks formatting, lint, types and the direction of imports. With --fix it first mends what can be mended.
import { execFileSync } from 'node:child_process';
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
runPackage('typescript/bin/tsc');
runPackage('eslint/bin/eslint.js', '--max-warnings=0', ...(fix ? ['--fix'] : []));
runPackage('dependency-cruiser/bin/dependency-cruise.mjs', 'app', 'main', 'preload', 'renderer');
run(python, ['-m', 'mypy', ...pythonSource.trim().split('\n')]);
