// For tests of files.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';

/** Names paths in a new folder, which lasts as long as the test. */
export function scratchFolder(): (...names: string[]) => string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'files-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

/** Windows has no `mkfifo`, and lets few users make symbolic links. */
export const posixTest = test.skipIf(process.platform === 'win32');
