import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { InputError } from '../../runtime/errors.ts';
import { seededRandom } from '../../runtime/random.ts';
import { packagePath } from '../../runtime/resources.ts';
import { END_OF_FILE } from '../bgzf/block.ts';
import { deflateBlocks } from '../bgzf/deflate.ts';
import { openTabix } from '../tabix/file.ts';
import { indexedReader } from './indexed.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const folder = mkdtempSync(join(tmpdir(), 'tabix-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [sound, path] = ['sound.gz', 'a.gz'].map((name) => join(folder, name));

const SPANS = Array.from({ length: 9000 }, (_, i) => [i * 8, i * 8 + 8, i % 11]);
/** On the last base of one of the index's bins, and in the file's last block. */
const STARTS = [0, 16_383, 40_000, 71_990];
const EXPECTED = STARTS.flatMap((start) => SPANS.filter(([first, end]) => first < start + 50 && end > start));

let copies = 0;

/** Each copy has a time of its own, by which a thread tells it from the last. */
function copy(ending: string, alter = (bytes: Buffer): Uint8Array => bytes, which = ''): void {
  for (const old of ['.tbi', '.csi']) rmSync(path + old, { force: true });
  for (const own of ['', ending]) copyFileSync(sound + own, path + own);
  writeFileSync(path + which, alter(readFileSync(path + which)));
  utimesSync(path + ending, 0, Date.now() / 1000 + ++copies);
}

async function readBack(): Promise<number[][]> {
  const { file } = (await openTabix(path, 'a.gz'))!;
  const read = await indexedReader({ format: 'bedGraph', fields: 4, path, name: 'a.gz' }, file);
  const spans: number[][] = [];
  for (const start of STARTS) await read({ contig: 0, start, end: start + 50 }, (...span) => spans.push(span));
  return spans;
}

const packed = (content: Uint8Array) => Buffer.concat([...deflateBlocks(content), END_OF_FILE]);

describe.skipIf(spawnSync(python, ['-c', 'import pysam']).status !== 0)(
  'an index, which needs pysam to write it',
  () => {
    beforeAll(() => {
      writeFileSync(join(folder, 'sound'), SPANS.map((span) => `1\t${span.join('\t')}\n`).join(''));
      const script = `import pysam, sys
pysam.tabix_index(pysam.tabix_index(sys.argv[1], preset="bed"), preset="bed", csi=True)`;
      execFileSync(python, ['-c', script, join(folder, 'sound')]);
    });

    test.each(['.tbi', '.csi'])(
      '%s finds every line, and damage to it or its file never gives others',
      async (ending) => {
        copy(ending);
        expect(await readBack()).toEqual(EXPECTED);
        const random = seededRandom(1);
        let refused = 0;
        for (let round = 0; round < 40; round++) {
          const mutate = (bytes: Buffer): Buffer => {
            const at = Math.floor(random() * bytes.length);
            bytes[at] ^= 1 << (random() * 8);
            return round % 5 === 0 ? bytes.subarray(0, at) : bytes;
          };
          copy(ending, mutate, round % 2 ? ending : '');
          const outcome = await readBack().catch((error) => error);
          if (outcome instanceof InputError) refused++;
          else expect(outcome, `round ${round}`).toEqual(EXPECTED);
        }
        expect(refused).toBeGreaterThan(30);
      },
    );

    test('is refused once its file has been written again, and only remarked on if it is merely older', async () => {
      for (const edit of [
        (text: string) => `${text}2\t0\t5\t1\n`,
        (text: string) => text.slice(text.indexOf('\n') + 1),
      ]) {
        copy('.tbi', (bytes) => packed(Buffer.from(edit(gunzipSync(bytes).toString()))));
        await expect(readBack()).rejects.toThrow('The index a.gz.tbi does not match a.gz');
      }
      copy('.tbi');
      utimesSync(`${path}.tbi`, 0, 0);
      expect((await openTabix(path, 'a.gz'))?.warnings).toEqual([expect.stringContaining('is older than a.gz')]);
    });
  },
);
