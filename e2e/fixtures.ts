import { mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test as base } from '@playwright/test';
import { root } from '../scripts/shell.js';
import {
  chromiumProgram,
  electronObstacle,
  type Launch,
  launchChromium,
  launchElectron,
  type Running,
} from './hosts.ts';

export { expect };

export const sample = (name: string) => join(root, 'resources/samples', name);

/** The Python that has the independent tools. */
export const python = join(root, '.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');

export interface App extends Running {
  /** Makes the next native dialog answer with `paths`. A browser has the window's own picker instead. */
  answerDialog(...paths: string[]): Promise<void>;
}

interface Fixtures {
  /** An empty folder that the app may read and write. */
  folder: string;
  /** Starts the app in this project's host. An uncaught error in the page fails the test. */
  launch(files?: string[], options?: Pick<Launch, 'program' | 'env'>): Promise<App>;
}

export const test = base.extend<Fixtures>({
  folder: async ({}, use) => {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'aliquot é ')));
    await use(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  launch: async ({ folder }, use, info) => {
    const desktop = info.project.name === 'electron';
    const obstacle = desktop ? electronObstacle() : !chromiumProgram() && 'no Chromium was found: set ALIQUOT_CHROMIUM';
    if (obstacle) console.log(`Skipped, because ${obstacle}.`);
    test.skip(Boolean(obstacle), obstacle || '');

    const started: Running[] = [];
    const errors: string[] = [];
    await use(async (files = [], options = {}) => {
      const running = await (desktop ? launchElectron : launchChromium)({ files, folder, ...options });
      started.push(running);
      running.page.setDefaultTimeout(info.project.use.actionTimeout!);
      running.page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
      const answerDialog = async (...paths: string[]) => {
        await running.electron?.evaluate(({ dialog }, filePaths) => {
          dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
          dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
        }, paths);
      };
      return { ...running, answerDialog };
    });
    for (const { page, close } of started) {
      if (info.status !== info.expectedStatus)
        await page.screenshot({ path: info.outputPath('failed.png') }).catch(() => undefined);
      await close().catch(() => undefined); // The test may have closed it.
    }
    expect(errors).toEqual([]);
  },
});

/** Leaves a long test to CI, so that a plain `npm test` stays short. */
export function skipUnlessThorough() {
  test.skip(!process.env.ALIQUOT_THOROUGH, 'it takes long: set ALIQUOT_THOROUGH=1, as CI does');
}
