import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Cache } from './cache.ts';
import { writeAtomically } from './files/atomic.ts';

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cache-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a value is computed once for each key', async () => {
  const cache = new Cache(newFolder());
  const value = { codes: Int32Array.of(1, -1), faults: new Map([[3, 'bad']]) };
  await cache.remember(['a', 1], async () => value);
  expect(await cache.remember(['a', 1], async () => ({}))).toEqual(value);
  expect(await cache.remember(['a', 2], async () => ({}))).toEqual({});
});

test('past its limit it loses what was used longest ago, and it can be cleared', async () => {
  const folder = newFolder();
  const cache = new Cache(folder, 2500);
  for (const key of ['a', 'b']) await cache.write([key], new Uint8Array(1000));
  for (const name of readdirSync(join(folder, 'results'))) utimesSync(join(folder, 'results', name), 1, 1);
  await cache.read(['a']);
  await cache.write(['c'], new Uint8Array(1000));
  const kept = await Promise.all(['a', 'b', 'c'].map(async (key) => (await cache.read([key])) !== undefined));
  expect(kept).toEqual([true, false, true]);
  await cache.shrinkTo(0);
  expect(await cache.size()).toBe(0);
});

test('a cache that cannot be written is reported, and the result still comes', async () => {
  const file = join(newFolder(), 'file');
  writeFileSync(file, '');
  const notices: string[] = [];
  expect(await new Cache(file, 1e6, (notice) => notices.push(notice)).remember(['a'], async () => 7)).toBe(7);
  expect(notices).toEqual([expect.stringContaining('cannot be written')]);
});

test('a write that fails midway leaves nothing behind', async () => {
  const folder = newFolder();
  function* failing() {
    yield 'half';
    throw new Error('stopped');
  }
  await expect(writeAtomically(join(folder, 'out'), failing())).rejects.toThrow('stopped');
  expect(readdirSync(folder)).toEqual([]);
});
