import type { BrowserWindow } from 'electron';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { rememberPath } from '../../app/document/window/preferences.ts';
import { choosePaths, sandboxedOrWaived } from './dialogs.ts';
import { electronProgram } from './program.ts';

const electron = vi.hoisted(() => ({
  app: { isPackaged: true, commandLine: { hasSwitch: vi.fn() } },
  dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() },
}));
vi.mock('electron', () => electron);

const folder = mkdtempSync(join(tmpdir(), 'electron-'));
vi.stubEnv('ALIQUOT_CONFIG', folder);
afterAll(() => rmSync(folder, { recursive: true }));

test('a dialog starts where the user last was', async () => {
  async function start(purpose: 'save' | 'open-file', suggestion?: string, answer?: string) {
    const show = electron.dialog[purpose === 'save' ? 'showSaveDialog' : 'showOpenDialog'];
    show.mockResolvedValue({ canceled: !answer, filePath: answer, filePaths: [answer] });
    await choosePaths({} as BrowserWindow, { purpose, title: '', suggestion });
    return show.mock.lastCall![1].defaultPath;
  }
  expect(await start('open-file')).toBe(homedir());
  for (const path of [join(folder, 'a.bam'), join(folder, 'gone/b.bam'), 'molnet:hiv']) await rememberPath(path);
  expect(await start('open-file', undefined, join(tmpdir(), 'c.bam'))).toBe(folder);
  expect(await start('save', 'chart.svg')).toBe(join(tmpdir(), 'chart.svg'));
  expect(await start('save', join(folder, 'a.aliquot'))).toBe(join(folder, 'a.aliquot'));
});

test.skipIf(!process.getuid)('without its sandbox, which only Unix can lack, the app asks first', async () => {
  vi.spyOn(process, 'getuid').mockReturnValue(1000);
  electron.dialog.showMessageBox.mockImplementation(async ({ defaultId }) => ({ response: defaultId }));
  expect(await sandboxedOrWaived()).toBe(true);
  electron.app.commandLine.hasSwitch.mockImplementation((name) => name === 'no-sandbox');
  expect(await sandboxedOrWaived()).toBe(false);
  electron.dialog.showMessageBox.mockResolvedValue({ response: 1 });
  expect(await sandboxedOrWaived()).toBe(true);
});

test.each([
  ['darwin', 'Electron.app/Contents/MacOS/Electron'],
  ['win32', 'electron.exe'],
  ['linux', 'electron'],
] as const)('a copy of Electron is found on %s', (platform, name) => {
  const program = join(folder, platform, name);
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', join(folder, platform));
  expect(() => electronProgram(platform)).toThrow(`holds no ${name}`);
  mkdirSync(dirname(program), { recursive: true });
  writeFileSync(program, '');
  expect(electronProgram(platform)).toBe(program);
});
