import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, sample, test } from './fixtures.ts';
import { panel } from './window.ts';

test('the page has no Node, no network and no way out, and the menus reach it', async ({ launch }) => {
  const requests: string[] = [];
  const server = createServer((request, response) => response.end(void requests.push(request.url!)));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const { page, electron, answerDialog } = await launch();
  await expect(page.getByRole('region', { name: 'Samples' })).toBeVisible();

  await answerDialog(sample('synthetic-molecules.csv'));
  await electron!.evaluate(({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('open')!.click());
  await expect(panel(page, 'Data')).toContainText('512 molecules');

  const found = await page.evaluate(async (address) => {
    const bridge = Reflect.get(window, 'aliquot');
    const fails = (attempt: Promise<unknown>) => attempt.then(() => false).catch(() => true);
    document.body.append(Object.assign(document.createElement('script'), { text: 'window.injected = true' }));
    const result = {
      node: ['require', 'process', 'Buffer'].filter((name) => name in window),
      bridge: Object.keys(bridge).sort(),
      injected: 'injected' in window,
      fetchFails: await fails(fetch(address, { mode: 'no-cors' })),
      imageFails: await fails(Object.assign(new Image(), { src: address }).decode()),
      badDialogFails: await fails(bridge.choose({ purpose: 'anything' })),
      opened: window.open(address),
    };
    location.href = address;
    return result;
  }, url);
  expect(found).toEqual({
    ...{ node: [], bridge: ['choose', 'connect', 'pathOf', 'send'], injected: false },
    ...{ fetchFails: true, imageFails: true, badDialogFails: true, opened: null },
  });

  // Even past the page's own policy, its session reaches no server.
  const main = await electron!.evaluate(async ({ BrowserWindow, session }, address) => {
    const reached = await session.defaultSession.fetch(address).then(Boolean, () => false);
    const windows = BrowserWindow.getAllWindows().map(({ webContents }) => {
      const { sandbox, contextIsolation } = Reflect.get(webContents, 'getLastWebPreferences').call(webContents);
      return { url: webContents.getURL(), sandbox, contextIsolation };
    });
    return { reached, windows };
  }, url);
  expect(main).toEqual({
    reached: false,
    windows: [{ url: 'aliquot://window/', sandbox: true, contextIsolation: true }],
  });
  expect(requests).toEqual([]);
  server.close();
});
