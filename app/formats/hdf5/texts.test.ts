import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { seededRandom } from '../../runtime/random.ts';
import { loadLibrary } from './library.ts';
import { readTexts } from './texts.ts';
import { arrayOf, groupOf } from './tree.ts';
import { writeHdf5 } from './write.ts';

const folder = mkdtempSync(join(tmpdir(), 'texts-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes the texts, and gives the address of their header. */
async function written(path: string, texts: string[]): Promise<Uint8Array> {
  writeHdf5(path, groupOf([['texts', arrayOf('string', texts)]]));
  const { h5, call } = await loadLibrary();
  const id = call('', () => h5.open(path, h5.H5F_ACC_RDONLY, false, -1, -1));
  const header = h5.create_object_reference(id, 'texts');
  h5.close_file(id);
  return header;
}

const textsOf = (length: number) => Array.from({ length }, (_, i) => ['', `ENSG0000${i}`, `é${i}🧬`][i % 3]);

test('a slice across heaps is read without the library, and so is a list much like it', async () => {
  const [path, texts] = [join(folder, 'many.h5'), textsOf(9000)];
  expect(readTexts(path, await written(path, texts), 5, 8990)).toEqual(texts.slice(5, 8990));
  const others = texts.filter((_, i) => i % 7 > 0).map((text, i) => (i % 5 ? text : text.repeat(i % 3)));
  expect(readTexts(path, await written(path, others), 0, others.length)).toEqual(others);
});

test('a mutated file gives strings, or is left to the library', async () => {
  const path = join(folder, 'mutated.h5');
  const header = await written(path, textsOf(150));
  const original = readFileSync(path);
  const random = seededRandom(1);
  const lengths = Array.from({ length: 500 }, () => {
    const bytes = Buffer.from(original);
    for (let i = 0; i < 3; i++) bytes[Math.floor(random() * bytes.length)] = 256 * random();
    writeFileSync(path, bytes);
    return readTexts(path, header, 0, 150)?.length;
  });
  expect(new Set(lengths)).toEqual(new Set([150, undefined]));
});
