// What Python writes is checked in conformance/. Here are the stores that it would not write.
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { posixTest, scratchFolder } from '../../runtime/files/scratch.testing.ts';
import { arrayIn, read } from '../hdf5/tree.ts';
import { crc32, crc32c } from './crc.ts';
import { openZarr } from './read.ts';
import { RecentChunks } from './recent.ts';

const json = (value: object) => Buffer.from(JSON.stringify(value));

function keysWith(changes: object, chunk = Buffer.of(1, 2)): Record<string, Buffer> {
  const array = {
    node_type: 'array',
    shape: [3],
    data_type: 'uint8',
    fill_value: 9,
    chunk_grid: { name: 'regular', configuration: { chunk_shape: [2] } },
    chunk_key_encoding: 'default',
    codecs: ['bytes'],
  };
  return { 'zarr.json': json({ node_type: 'group' }), 'a/zarr.json': json({ ...array, ...changes }), 'a/c/0': chunk };
}

function folderOf(keys: Record<string, Buffer>): string {
  const at = scratchFolder();
  for (const [key, content] of Object.entries(keys)) {
    mkdirSync(dirname(at(key)), { recursive: true });
    writeFileSync(at(key), content);
  }
  return at();
}

function valuesIn(path: string) {
  const tree = openZarr(path);
  try {
    return [...read(arrayIn(tree.root, 'a'))];
  } finally {
    tree.close();
  }
}

test('the checksums give their published check values', () => {
  expect([crc32, crc32c].map((crc) => crc(Buffer.from('123456789')))).toEqual([0xcbf43926, 0xe3069283]);
});

test.each([
  [{ codecs: ['bytes', 'numcodecs.bz2'] }, 'a is stored with the codec bz2'],
  [{ codecs: ['bytes', 'zstd'] }, 'a/c/0 is damaged (zstd refuses it)'],
  [{ codecs: ['bytes', 'crc32c'] }, 'a/c/0 is damaged (crc32c refuses it)'],
  [{ data_type: 'uint16' }, 'a/c/0 is not the size of a chunk'],
  [{ data_type: 'complex64' }, 'the type "complex64"'],
  [{ fill_value: 'NaN' }, 'the fill value "NaN"'],
  [{ shape: [3, 1] }, 'do not fit its shape'],
  [{ shape: [-3] }, 'a/zarr.json has no valid shape'],
  [{ chunk_grid: { name: 'regular', configuration: { chunk_shape: [2e9] } } }, 'a chunk of 2 GB'],
])('%j is refused', (changes, message) => expect(() => valuesIn(folderOf(keysWith(changes)))).toThrow(message));

posixTest('a chunk that is absent is the fill value, and one that is a link to nothing is not', () => {
  const folder = folderOf(keysWith({}));
  expect(valuesIn(folder)).toEqual([1, 2, 9]);
  symlinkSync('elsewhere', `${folder}/a/c/1`);
  expect(() => valuesIn(folder)).toThrow('is a link to elsewhere');
});

test.skipIf(process.platform !== 'linux')('an archive is closed, whether it is read or refused (needs /proc)', () => {
  const path = scratchFolder()('a.zip');
  const archive = Buffer.from(zipSync(keysWith({}, Buffer.from('<>')), { level: 0 }));
  const descriptors = readdirSync('/proc/self/fd').length;
  const reading = (bytes: Buffer) => () => (writeFileSync(path, bytes), valuesIn(path));
  expect(reading(archive)()).toEqual([60, 62, 9]);
  expect(reading(archive.subarray(0, -30))).toThrow('it is cut short');
  archive[archive.indexOf('<>')]++;
  expect(reading(archive)).toThrow('a/c/0 is damaged');
  expect(readdirSync('/proc/self/fd').length).toBe(descriptors);
});

test('the chunks across a row are unpacked once, and those of earlier rows are let go', () => {
  const recent = new RecentChunks();
  const chunk = Buffer.alloc(2 ** 24);
  const unpacked: string[] = [];
  for (const name of 'abcabcdefdefa') recent.get(name, 3, () => (unpacked.push(name), chunk));
  expect(unpacked.join('')).toBe('abcdefa');
});
