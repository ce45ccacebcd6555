import { execFileSync } from 'node:child_process';
import { appendFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { END_OF_FILE } from '../formats/bgzf/block.ts';
import { deflateBlocks } from '../formats/bgzf/deflate.ts';
import { recipeSchema } from '../recipe/schema.ts';
import { posixTest, scratchFolder } from '../runtime/files/scratch.testing.ts';
import { Job } from '../runtime/job.ts';
import { runOnce } from './document.ts';

const RECORD = '>a\nACGT\n';
const lengthOf = (recipe: object, job?: Job) =>
  runOnce(recipeSchema.parse(recipe), async ({ dataset }) => dataset.length, job);

posixTest.each([
  ['source', 'path'],
  ['source', 'sideTable'],
  ['source', 'intervals'],
  ['source', 'reference'],
  ['split', 'assignment'],
  ['split', 'neighbours'],
])('%s.%s is called what it is: a pipe, a link to nothing or a folder', async (section, key) => {
  const at = scratchFolder();
  writeFileSync(at('a.fa'), RECORD);
  execFileSync('mkfifo', [at('pipe')]);
  symlinkSync('gone', at('link'));
  for (const [path, cause] of [
    [at('pipe'), 'is a pipe'],
    ['/dev/fd/999', 'is a pipe'],
    [at('link'), 'is a link to gone, which does not exist'],
    [at('link', 'a.fa'), 'is a link to gone, which does not exist'],
    [at(), 'is a folder'],
  ]) {
    const recipe: Record<string, Record<string, string>> = { source: { path: at('a.fa') }, split: {} };
    recipe[section][key] = path;
    await expect(lengthOf(recipe)).rejects.toThrow(cause);
  }
});

const gzip = gzipSync(RECORD);
const bgzip = Buffer.concat([...deflateBlocks(Buffer.from(RECORD)), END_OF_FILE]);
// RFC 1952 2.3.1: the flag FCOMMENT, and a comment that ends in a zero.
const commented = [gzip.subarray(0, 3), Buffer.of(16), gzip.subarray(4, 10), Buffer.alloc(70_000, 'x'), Buffer.of(0)];

test.each([
  ['gzip after bgzip', [bgzip, gzip]],
  ['bgzip after gzip', [gzip, bgzip]],
  ['bgzip around gzip', [deflateBlocks(Buffer.from(RECORD))[0], gzip, END_OF_FILE]],
  ['gzip padded with zeros', [gzip, gzip, Buffer.alloc(200_000)]],
  ['bgzip padded with zeros', [bgzip, bgzip, Buffer.alloc(512)]],
  ['gzip with a long comment', [...commented, gzip.subarray(10), gzip]],
])('%s is sound', async (_, parts) => {
  const path = scratchFolder()('a.fa.gz');
  writeFileSync(path, Buffer.concat(parts));
  expect(await lengthOf({ source: { path } })).toBe(2);
});

test('a file that changes while it is being opened is not taken for what it now holds', async () => {
  const path = scratchFolder()('a.fa.gz');
  writeFileSync(path, gzip);
  let changes = 0;
  const job = new Job(undefined, () => changes++ === 0 && appendFileSync(path, gzip));
  await expect(lengthOf({ source: { path } }, job)).rejects.toThrow('a.fa.gz changed while it was being read');
});
