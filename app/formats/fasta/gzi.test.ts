import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { packagePath } from '../../runtime/resources.ts';
import { BgzfFile } from '../bgzf/file.ts';
import { chunkAt, openContent } from './content.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const folder = mkdtempSync(join(tmpdir(), 'gzi-'));
afterAll(() => rmSync(folder, { recursive: true }));
const [plain, path, gzi] = ['a.fa', 'a.fa.gz', 'a.fa.gz.gzi'].map((name) => join(folder, name));

const random = seededRandom(1);
const line = () => Array.from({ length: 60 }, () => 'ACGT'[Math.floor(random() * 4)]).join('');
const text = Buffer.from(`>a\n${Array.from({ length: 6000 }, line).join('\n')}\n`);

async function readBack(): Promise<Buffer> {
  const content = await openContent(path, new Job());
  const parts = [];
  for (let at = 0; at < content.size;) {
    const { bytes, start } = chunkAt(content, at, Buffer.alloc(0));
    parts.push(bytes.subarray(at - start));
    at = start + bytes.length;
  }
  return Buffer.concat(parts);
}

describe.skipIf(spawnSync(python, ['-c', 'import pysam']).status !== 0)('a .gzi, which needs pysam to write it', () => {
  beforeAll(() => {
    writeFileSync(plain, text);
    const script = 'import pysam, sys; pysam.tabix_compress(*sys.argv[1:]); pysam.faidx(sys.argv[2])';
    execFileSync(python, ['-c', script, plain, path]);
  });

  test('spares the walk over every block', async () => {
    const blocks = vi.spyOn(BgzfFile.prototype, 'blocks');
    expect((await readBack()).equals(text)).toBe(true);
    const stored = readFileSync(gzi);
    expect(blocks.mock.lastCall).toEqual([Number(stored.readBigUInt64LE(stored.length - 16))]);
    blocks.mockRestore();
  });

  test('never gives another text when it is mutated', async () => {
    const original = readFileSync(gzi);
    for (let round = 0; round < 60; round++) {
      const at = Math.floor(random() * original.length);
      const mutant = Buffer.from(round % 6 === 0 ? original.subarray(0, at) : original);
      mutant[at] ^= 1 << (round % 8);
      writeFileSync(gzi, mutant);
      const found = await readBack().catch((error: unknown) => error);
      expect(found instanceof InputError || text.equals(found as Buffer), `round ${round}`).toBe(true);
    }
  });
});
