import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test, vi } from 'vitest';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { END_OF_FILE } from './block.ts';
import { BLOCK_CONTENT, deflateBlocks } from './deflate.ts';
import { BgzfFile } from './file.ts';
import { inflateAll } from './inflate.ts';

vi.mock('node:zlib', async (original) => {
  const zlib = await original<typeof import('node:zlib')>();
  return { ...zlib, gunzipSync: vi.fn(zlib.gunzipSync) };
});

const folder = mkdtempSync(join(tmpdir(), 'bgzf-'));
afterAll(() => rmSync(folder, { recursive: true }));

const random = seededRandom(1);
const noise = Buffer.from(new Uint8Array(150_000).map(() => random() * 256));
const blocks = deflateBlocks(noise);
const whole = Buffer.concat([...blocks, END_OF_FILE]);

function saved(bytes: Uint8Array): string {
  writeFileSync(join(folder, 'a.gz'), bytes);
  return join(folder, 'a.gz');
}

async function inflated(bytes: Uint8Array): Promise<Buffer> {
  const parts = [];
  for await (const { content } of inflateAll(saved(bytes), new Job())) parts.push(content);
  return Buffer.concat(parts);
}

test('what is written is gzip, in blocks that can be read alone', () => {
  expect(gunzipSync(whole).equals(noise)).toBe(true);
  BgzfFile.with(saved(whole), (file) => {
    const found = [...file.blocks()];
    expect(found.map(({ size }) => size)).toEqual([BLOCK_CONTENT, BLOCK_CONTENT, 150_000 - 2 * BLOCK_CONTENT, 0]);
    expect(file.inflate(found[1]).equals(noise.subarray(BLOCK_CONTENT, 2 * BLOCK_CONTENT))).toBe(true);
  });
  expect(BgzfFile.with(saved(gzipSync(noise)), (file) => file.blocked)).toBe(false);
});

test('files that were joined are read past the end marker between them', async () => {
  expect((await inflated(Buffer.concat([whole, whole]))).equals(Buffer.concat([noise, noise]))).toBe(true);
});

test('a file cut between two blocks is truncated', async () => {
  await expect(inflated(blocks[0])).rejects.toThrow('a.gz is truncated');
});

test('a lack of memory is not taken for damage', async () => {
  const failure = Object.assign(new Error('insufficient memory'), { code: 'Z_MEM_ERROR' });
  vi.mocked(gunzipSync).mockImplementationOnce(() => {
    throw failure;
  });
  await expect(inflated(whole)).rejects.toBe(failure);
});

test('a changed byte gives an error or the same content', async () => {
  const small = Buffer.concat([...deflateBlocks(noise.subarray(0, 40)), END_OF_FILE]);
  for (let at = 0; at < small.length; at++) {
    const mutant = Buffer.from(small);
    mutant[at] ^= 1 + random() * 255;
    const result = await inflated(mutant).catch((error: unknown) => error);
    if (!(result instanceof InputError)) expect(result).toEqual(noise.subarray(0, 40));
  }
});
