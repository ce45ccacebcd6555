import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, utimesSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { packagePath } from '../resources.ts';
import { ownedName } from './owner.ts';
import { scratchFolder } from './scratch.testing.ts';
import { cleanUpAfterThreads, inTemporaryFolder, namelessFile, sweep, temporaryFolder } from './temporary.ts';

afterEach(() => vi.unstubAllEnvs());

const [, here, pid, start] = ownedName().split('-');
const nameOf = (...owner: (string | number)[]) => `aliquot-${owner.join('-')}-01234567`;
const elsewhere = '0'.repeat(12);

test('a sweep takes what ended runs left, and nothing of a live run or of anyone else', async () => {
  const at = scratchFolder();
  const ended = spawnSync(process.execPath, ['--version']).pid;
  const fresh = [nameOf(elsewhere, ended, 1)];
  const old = [nameOf(here, pid, start), 'aliquot-results', `my-${nameOf(here, ended, 1)}`];
  const gone = [nameOf(here, ended, 1), `.${nameOf(here, ended, 2)}.partial`];
  if (process.platform === 'linux') gone.push(nameOf(here, pid, `${start}0`));
  const silent = nameOf(elsewhere, pid, start);
  for (const name of [...fresh, ...old, ...gone, silent]) mkdirSync(at(name, 'inner'), { recursive: true });
  for (const name of [...old, silent]) utimesSync(at(name), 1, 1);
  await sweep(at());
  expect(readdirSync(at()).sort()).toEqual([...fresh, ...old].sort());
});

test('a folder is kept from a sweep until its owner removes it', async () => {
  const folder = temporaryFolder('test');
  await sweep();
  expect(existsSync(folder.path)).toBe(true);
  await folder.remove();
  expect(existsSync(folder.path)).toBe(false);
});

test('the folder of a thread goes when the thread is ended', async () => {
  const contents = `import { parentPort } from 'node:worker_threads';
    import { temporaryFolder } from './temporary.ts';
    parentPort.postMessage(temporaryFolder('test').path);
    for (;;);`;
  const stdin = { contents, resolveDir: packagePath('app/runtime/files') };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'node', write: false });
  cleanUpAfterThreads();
  const worker = new Worker(outputFiles[0].text, { eval: true });
  const [path] = await once(worker, 'message');
  expect(existsSync(path)).toBe(true);
  worker.terminate().catch(() => undefined);
  await once(worker, 'exit');
  expect(existsSync(path)).toBe(false);
});

test('a temporary folder that is full or missing is named as the cause', () => {
  const missing = scratchFolder()('missing');
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, missing);
  for (const make of [namelessFile, temporaryFolder]) {
    expect(() => make('unpack a')).toThrow(
      `The temporary folder ${missing} does not exist, and it is needed to unpack a.`,
    );
  }
  const failing = (code: string) => () =>
    inTemporaryFolder('unpack a', () => {
      throw Object.assign(new Error('something else'), { code });
    });
  expect(failing('ENOSPC')).toThrow(`${missing} is full`);
  expect(failing('EDQUOT')).toThrow(`${missing} is full`);
  expect(failing('ENOMEM')).toThrow('something else');
});
