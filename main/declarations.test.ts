import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../app/runtime/files/scratch.testing.ts';
import { packagePath } from '../app/runtime/resources.ts';

const PROGRAM = `
import { openBundle, type OpenOptions, openSource } from 'aliquot';
export const cells = await openSource('a', { kind: 'cells' });
export const any = await openSource('a');
export const molnetOf = (options: OpenOptions) => options.molnet;
export const kind = (await openBundle('a')).manifest.kind satisfies (typeof any)['kind'];`;

test("a user's own library can export what this one gives it, and its compiler can name the types", () => {
  const at = scratchFolder();
  for (const part of ['package.json', 'dist/types']) {
    cpSync(packagePath(part), at('node_modules/aliquot', part), { recursive: true });
  }
  symlinkSync(packagePath('node_modules/zod'), at('node_modules/zod'), 'junction');
  writeFileSync(at('own.mts'), PROGRAM);
  const flags = '--strict --skipLibCheck --declaration --module nodenext --target es2022'.split(' ');
  const tsc = packagePath('node_modules/typescript/bin/tsc');
  expect(spawnSync(process.execPath, [tsc, ...flags, 'own.mts'], { cwd: at(), encoding: 'utf8' }).stdout).toBe('');
  expect(readFileSync(at('own.d.mts'), 'utf8')).toContain('cells: import("aliquot").CellSource');
});
