import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { electronProgram } from '../main/electron/program.ts';
import { root } from '../scripts/shell.js';
import { expect, python, skipUnlessThorough, test } from './fixtures.ts';
import { electronFlags, electronObstacle, environment } from './hosts.ts';
import { samples, splitAndExport } from './journey.ts';
import { panel } from './window.ts';

const WRITE_ZSTD_CELLS = `
import sys, anndata, hdf5plugin, numpy
cells = anndata.AnnData(numpy.arange(600, dtype="float32").reshape(30, 20))
cells.write_h5ad(sys.argv[1], compression=hdf5plugin.FILTERS["zstd"])`;

test('the packaged folder takes each kind to an export, and receives files opened later', async ({ folder }) => {
  test.skip(process.platform !== 'linux', 'only the Linux folder is driven');
  test.skip(Boolean(electronObstacle()), electronObstacle());
  skipUnlessThorough();
  test.slow();
  execFileSync(process.execPath, [join(root, 'scripts/package.js'), '--dir', '--out', join(folder, 'release')], {
    env: { ...process.env, ELECTRON_OVERRIDE_DIST_PATH: dirname(electronProgram()) },
  });
  const program = join(folder, 'release/linux-unpacked/aliquot-desktop');

  // The fuses leave Playwright no way into the main process. With them the app also ignores these two variables.
  const env = { ...environment({ folder }), ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '--require=/not/there' };
  const app = spawn(program, [...electronFlags(), '--remote-debugging-port=0'], { env, detached: true });
  const ended = once(app, 'close');
  try {
    const address = await new Promise<string>((resolve, reject) => {
      createInterface(app.stderr).on('line', (line) => line.startsWith('DevTools') && resolve(line.split(' on ')[1]));
      app.on('exit', () => reject(new Error('The packaged app ended at once.')));
    });
    const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    for (const sample of samples) {
      await test.step(sample.kind, () => splitAndExport(page, sample, join(folder, sample.kind)));
    }

    const cells = join(folder, 'packed.h5ad');
    execFileSync(python, ['-c', WRITE_ZSTD_CELLS, cells]);
    expect(await once(spawn(program, [...electronFlags(), 'packed.h5ad'], { env, cwd: folder }), 'exit')).toEqual([
      0,
      null,
    ]);
    await expect(panel(page, 'Data')).toContainText('30 cells');
    await page.getByRole('button', { name: 'Export…' }).click();
    await page.getByRole('textbox', { name: 'Destination' }).fill(join(folder, 'packed'));
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await expect(page.getByRole('dialog')).toContainText('from load import open_bundle');
    expect(existsSync(join(folder, 'packed/train/part-00000.safetensors'))).toBe(true);
  } finally {
    // The whole group: helper processes that outlived the app would go on writing into the folder.
    if (app.exitCode === null && app.signalCode === null) process.kill(-app.pid!, 'SIGKILL');
    await ended;
  }
});
