import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Job } from '../job.ts';
import { fileChecksum } from './checksum.ts';
import { protectInputs } from './output.ts';
import { scratchFolder } from './scratch.testing.ts';
import { Watch } from './watch.ts';

const hex = (text: string) => createHash('sha256').update(text).digest('hex');

test('a folder is checksummed, watched and protected as the files in it', async () => {
  const at = scratchFolder();
  mkdirSync(at('a.zarr/X'), { recursive: true });
  writeFileSync(at('a.zarr/.zattrs'), '{}');
  writeFileSync(at('a.zarr/X/0'), 'one');
  const [folder, job] = [at('a.zarr'), new Job()];
  const checksum = hex(`${hex('{}')}  .zattrs\n${hex('one')}  X/0\n`);
  expect(await fileChecksum(folder, job)).toBe(checksum);

  const watch = await Watch.of([folder], job);
  writeFileSync(at('a.zarr/.DS_Store'), 'left by a desktop');
  expect([await watch.changed(job), await fileChecksum(folder, job)]).toEqual([undefined, checksum]);
  writeFileSync(at('a.zarr/X/1'), 'two');
  expect(await watch.changed(job)).toBe('a.zarr');
  expect(await fileChecksum(folder, job)).not.toBe(checksum);

  await expect(protectInputs(at('a.zarr/new/out'), [folder])).rejects.toThrow('is part of a.zarr');
  await protectInputs(at('out'), [folder]);
});
