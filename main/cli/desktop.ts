import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { errorCode, messageOf } from '../../app/runtime/errors.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { LAUNCH_SETTINGS, WINDOW_OPENED } from '../electron/launch.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';

/** Runs the desktop app until it is closed. Gives the reason if it never showed a window. */
export async function runDesktop(files: string[], settings: WorkspaceSettings): Promise<string | undefined> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  let electron: string;
  try {
    // The package fetches its program the first time that it is asked for the path.
    electron = createRequire(packagePath('package.json'))('electron') as string;
  } catch (error) {
    if (errorCode(error) === 'MODULE_NOT_FOUND') return 'Electron is not installed with this copy';
    return `Electron could not be fetched (${messageOf(error).split('\n')[0]})`;
  }

  // Chromium refuses to start its sandbox as root.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, [LAUNCH_SETTINGS]: JSON.stringify(settings) };
  const child = spawn(electron, [packagePath(), ...sandbox, ...files], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  let stopped = false;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => (stopped = child.kill(signal)));
  let opened = false;
  let complaint = '';
  child.stdout.on('data', (text: Buffer) => (opened ||= text.includes(WINDOW_OPENED)));
  child.stderr.on('data', (text: Buffer) => (complaint = text.toString().trim().split('\n')[0] || complaint));

  return new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (status) => {
      if (status === 0 || stopped) return resolve(undefined);
      if (!opened) return resolve(complaint.replace(/\.$/, '') || 'Electron ended at once');
      process.exitCode = 1;
      resolve(undefined);
    });
  });
}
