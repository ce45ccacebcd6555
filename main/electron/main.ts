import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import type { Arrival } from '../../app/document/protocol/messages.ts';
import { preferredThreads } from '../../app/document/window/preferences.ts';
import { toFailure } from '../../app/runtime/errors.ts';
import { cleanUpAfterThreads } from '../../app/runtime/files/temporary.ts';
import { Pool } from '../workspace/pool.ts';
import { confineWindows, servePage } from './confinement.ts';
import { sandboxedOrWaived } from './dialogs.ts';
import { filesIn, launchedByCommand, launchSettings, WINDOW_OPENED } from './launch.ts';
import { buildMenu } from './menu.ts';
import { AppWindow } from './window.ts';

async function start(waiting: Arrival[]): Promise<void> {
  let window: AppWindow | undefined = undefined;
  const open = (arrival: Arrival): void => (window ? window.open(arrival) : void waiting.push(arrival));
  app.on('second-instance', (_event, _argv, _folder, data) => open(data as Arrival));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open({ files: [path] });
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void Promise.resolve(window?.close()).finally(() => app.exit());
  });
  confineWindows();
  cleanUpAfterThreads();

  await app.whenReady();
  if (!(await sandboxedOrWaived())) return app.quit();
  await servePage();
  app.setAboutPanelOptions({ applicationName: 'Aliquot', applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(buildMenu((command) => window?.tell({ type: 'command', command })));
  const settings = launchSettings();
  const pool = new Pool(settings.threads ?? (await preferredThreads()));
  window = new AppWindow(settings, pool, waiting);
  await window.load();
  if (launchedByCommand()) console.log(WINDOW_OPENED);
}

if (process.env.ALIQUOT_CONFIG) app.setPath('userData', join(process.env.ALIQUOT_CONFIG, 'electron'));

const arrival = {
  files: filesIn(process.argv, process.cwd(), app.isPackaged),
  together: process.argv.includes('--together'),
};
// A second instance hands its files to the first, and ends.
if (app.requestSingleInstanceLock(arrival)) {
  start([arrival]).catch((error: unknown) => {
    const { message } = toFailure(error);
    if (launchedByCommand()) console.error(message);
    else dialog.showErrorBox('Aliquot cannot start', message);
    app.exit(1);
  });
} else {
  app.quit();
}
