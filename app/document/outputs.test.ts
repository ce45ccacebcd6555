import { execFileSync } from 'node:child_process';
import { linkSync, lstatSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { recipeSchema } from '../recipe/schema.ts';
import { posixTest, scratchFolder } from '../runtime/files/scratch.testing.ts';
import { runOnce } from './document.ts';
import { queries as splitQueries } from './requests.ts';

const text = (path: string) => readFileSync(path, 'utf8');

function setUp() {
  const at = scratchFolder();
  const names = Array.from({ length: 10 }, (_, i) => `g${i}`);
  writeFileSync(at('a.fa'), names.map((name, i) => `>${name}\n${'ACGT'.repeat(i + 1)}\n`).join(''));
  writeFileSync(at('side.csv'), `id,mass\n${names.map((name) => `${name},1\n`).join('')}`);
  const write = (what: 'Table' | 'Report', name: string, force = false, split = {}) =>
    runOnce<unknown>(
      recipeSchema.parse({ source: { path: at('a.fa'), sideTable: at('side.csv') }, split }),
      (context) =>
        splitQueries[`split.write${what}`].answer(context, { out: at(name), force, inputs: [at('open.aliquot')] }),
    );
  return { at, write };
}

test.each([
  ['Table', 'Report'],
  ['Report', 'Table'],
] as const)('a %s replaces an empty file and its own sort, and anything else only by force', async (what, other) => {
  const { at, write } = setUp();
  writeFileSync(at('out'), '');
  await write(what, 'out');
  await write(what, 'out');
  await expect(write(other, 'out')).rejects.toThrow('--force');
  for (const mine of [
    'id,split\ng0,train\n',
    'index,id,split,reason,note\n0,g0,train,,mine\n',
    '<!doctype html>\n<html lang="en">\n<head>\n<title>Notes</title>',
  ]) {
    writeFileSync(at('out'), mine);
    await expect(write(what, 'out')).rejects.toThrow('--force');
    expect(text(at('out'))).toBe(mine);
  }
  await write(what, 'out', true);
  expect(text(at('out'))).toContain('train');
});

posixTest('no input is replaced under any name, even by force', async () => {
  const { at, write } = setUp();
  await write('Table', 'split.csv');
  writeFileSync(at('open.aliquot'), '{}');
  symlinkSync('a.fa', at('soft'));
  symlinkSync('.', at('here'));
  linkSync(at('side.csv'), at('hard'));
  for (const name of ['a.fa', 'a.fa.fai', 'side.csv', 'split.csv', 'open.aliquot', 'soft', 'hard', 'here/a.fa']) {
    const before = text(at(name));
    await expect(write('Table', name, true, { assignment: at('split.csv') })).rejects.toThrow('is being read');
    expect(text(at(name))).toBe(before);
  }
});

posixTest('a link is written through and stays, and a folder or a pipe is not replaced', async () => {
  const { at, write } = setUp();
  mkdirSync(at('disk'));
  symlinkSync('disk/split.csv', at('link'));
  for (let round = 0; round < 2; round++) await write('Table', 'link');
  expect(lstatSync(at('link')).isSymbolicLink()).toBe(true);
  expect(text(at('disk/split.csv'))).toMatch(/^index,id/);
  symlinkSync('unmounted/split.csv', at('dangling'));
  await expect(write('Table', 'dangling')).rejects.toThrow('is a link to unmounted/split.csv, which does not exist');
  await expect(write('Table', 'disk', true)).rejects.toThrow('is a folder');
  execFileSync('mkfifo', [at('pipe')]);
  await expect(write('Table', 'pipe', true)).rejects.toThrow('is a pipe or a device');
});
