// Windows, as far as mocks can stand in for it.
import * as fs from 'node:fs';
import * as promises from 'node:fs/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { fromFailure, naming, toFailure } from '../errors.ts';
import { moveSync, writeAtomically } from './atomic.ts';
import { scratchFolder } from './scratch.testing.ts';

vi.mock('node:fs', { spy: true });
vi.mock('node:fs/promises', { spy: true });
vi.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));
afterEach(() => vi.resetAllMocks());

const fault = (code: string) => Object.assign(new Error(code), { code, syscall: 'rename' });

test('a file is written at the root of a drive, where mkdir throws', async () => {
  const at = scratchFolder();
  vi.mocked(promises.mkdir).mockRejectedValue(fault('EPERM'));
  await writeAtomically(at('a'), 'text');
  expect(fs.readFileSync(at('a'), 'utf8')).toBe('text');
});

test.each(['EPERM', 'EBUSY', 'EACCES'])('a rename that meets %s is tried again', async (code) => {
  const at = scratchFolder();
  vi.mocked(promises.rename).mockRejectedValueOnce(fault(code)).mockRejectedValueOnce(fault(code));
  await writeAtomically(at('a'), 'text');
  vi.mocked(fs.renameSync).mockImplementationOnce(() => {
    throw fault(code);
  });
  moveSync(at('a'), at('b'));
  expect(fs.readdirSync(at())).toEqual(['b']);
});

test.each([
  ['EBUSY', 10],
  ['EROFS', 1],
])('a rename that always meets %s gives up after %i tries, and leaves nothing', async (code, tries) => {
  const at = scratchFolder();
  vi.mocked(promises.rename).mockRejectedValue(fault(code));
  await expect(writeAtomically(at('a'), 'text')).rejects.toMatchObject({ code, path: at('a') });
  expect(promises.rename).toHaveBeenCalledTimes(tries);
  expect(fs.readdirSync(at())).toEqual([]);
});

test('a full disk that another thread met names the destination', () => {
  const crossed = fromFailure(toFailure(fault('ENOSPC')));
  expect(toFailure(naming('out', crossed)).message).toMatch(/^The disk is full at out\./);
});
