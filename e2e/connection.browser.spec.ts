import type { WebSocketRoute } from '@playwright/test';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { encodeMessage } from '../app/document/protocol/wire.ts';
import { Cancelled, toFailure } from '../app/runtime/errors.ts';
import { threadDeath } from '../main/workspace/thread.ts';
import { expect, sample, skipUnlessThorough, test } from './fixtures.ts';
import { expectAccessible, panel, sizesShown, type } from './window.ts';

test('the work goes on after a dead worker, a cancelled job and a dropped connection', async ({ launch, folder }) => {
  skipUnlessThorough();
  mkdirSync(join(folder, 'data'));
  copyFileSync(sample('synthetic-sequences.fasta'), join(folder, 'data/proteins.fasta'));
  const { page } = await launch();

  // Stands between the window and the real server, and does to the next split what `fault` says.
  let fault: 'dies' | 'hangs' | 'unreachable' | undefined;
  let socket: WebSocketRoute;
  await page.routeWebSocket(/socket$/, (route) => {
    if (fault === 'unreachable') return route.close();
    const server = (socket = route).connectToServer();
    const fail = (id: number, error: Error) =>
      route.send(Buffer.from(encodeMessage({ type: 'failure', id, failure: toFailure(error) })));
    route.onMessage((text) => {
      const { type, name, id } = JSON.parse(String(text));
      if (fault === 'hangs' && type === 'cancel') fail(id, new Cancelled());
      if (name !== 'split.preview' || !fault) server.send(text);
      else if (fault === 'dies') fail(id, threadDeath({ code: 'ERR_WORKER_OUT_OF_MEMORY' }));
    });
  });

  // Over a slow tunnel, the window shows before the server has said which folder it serves.
  fault = 'unreachable';
  await page.reload();
  await page.getByRole('button', { name: 'Open…' }).click();
  fault = undefined;
  await page.getByRole('row', { name: 'data' }).dblclick();
  await expect(page.getByRole('row', { name: 'proteins.fasta' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('grid', { name: 'Files' }).press('ArrowDown');
  await page.keyboard.press('Enter');
  expect(await sizesShown(page)).toEqual({ train: 320, valid: 40, test: 40 });
  const measure = panel(page, 'Leakage').getByRole('switch');
  await measure.press('Space');
  await expect(measure).not.toBeChecked();
  const sizes = panel(page, 'Sizes');

  fault = 'dies';
  await type(page, 'Test %', '20');
  await expect(sizes).toContainText('ran out of memory');
  fault = 'hangs';
  await sizes.getByRole('button', { name: 'Try again' }).click();
  await page.locator('footer').getByRole('button', { name: 'Cancel' }).click();
  await expect(sizes).toContainText('Cancelled');
  fault = undefined;
  await sizes.getByRole('button', { name: 'Try again' }).click();
  expect(await sizesShown(page)).toEqual({ train: 280, valid: 40, test: 80 });

  fault = 'unreachable';
  await socket!.close();
  await expect(page.locator('footer').getByRole('alert')).toContainText('connection to Aliquot was lost');
  await type(page, 'Valid %', '20');
  fault = undefined;
  expect(await sizesShown(page)).toEqual({ train: 240, valid: 80, test: 80 });
  await page.getByLabel('Valid %').blur();
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(page.getByLabel('Valid %')).toHaveValue('10');
});
