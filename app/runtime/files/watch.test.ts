import { chmodSync, linkSync, statSync, truncateSync, unlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Job } from '../job.ts';
import { fileChecksum } from './checksum.ts';
import { scratchFolder } from './scratch.testing.ts';
import { Watch } from './watch.ts';

const job = new Job();

async function watched(bytes: number) {
  const at = scratchFolder();
  const path = at('a');
  writeFileSync(path, 'A');
  truncateSync(path, bytes);
  utimesSync(path, 1, 1);
  const watch = await Watch.of([path], job);
  /** Repeats a change until the disk's clock has moved on, and says what the watch makes of it. */
  function after(change: () => void) {
    const { ctimeMs } = statSync(path);
    do change();
    while (statSync(path).ctimeMs === ctimeMs);
    return watch.changed(job);
  }
  function rewrite() {
    writeFileSync(path, 'C', { flag: 'r+' });
    utimesSync(path, 1, 1);
  }
  function linkBriefly() {
    linkSync(path, at('b'));
    unlinkSync(at('b'));
  }
  return { path, at, after, rewrite, linkBriefly };
}

describe.each([100, 2 ** 25 + 1])('a file of %i bytes', (bytes) => {
  test('is unchanged by chmod and ln, and changed by a write that keeps its size and mtime', async () => {
    const { path, at, after, rewrite } = await watched(bytes);
    let links = 0;
    expect(await after(() => linkSync(path, at(`link${links++}`)))).toBeUndefined();
    expect(await after(() => chmodSync(path, 0o444))).toBeUndefined();
    expect(await after(() => chmodSync(path, 0o600))).toBeUndefined();
    expect(await after(rewrite)).toBe('a');
  });

  test('is judged by its content once that has a checksum', async () => {
    const { path, after, rewrite, linkBriefly } = await watched(bytes);
    await fileChecksum(path, job);
    expect(await after(linkBriefly)).toBeUndefined();
    chmodSync(path, 0o600);
    expect(await after(rewrite)).toBe('a');
  });
});
