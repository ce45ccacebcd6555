import { spawn } from 'node:child_process';
import { dirname, join } from 'node:path';
import type { Arrival } from '../../app/document/protocol/messages.ts';
import { addressLimit } from '../../app/runtime/addressSpace.ts';
import { messageOf } from '../../app/runtime/errors.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { LAUNCH_SETTINGS, WINDOW_OPENED } from '../electron/launch.ts';
import { electronProgram } from '../electron/program.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';
import { hasDisplay } from './browser.ts';

export interface Obstacle {
  /** A clause: "there is no display". */
  cause: string;
  remedy?: string;
}

const COMPLAINT_KEPT = 10_000;

/** Why Electron showed no window, from the end of what it printed. */
function obstacleIn(complaint: string, electron: string): Obstacle {
  if (/SUID sandbox helper|No usable sandbox/.test(complaint)) {
    const helper = `'${join(dirname(electron), 'chrome-sandbox').replaceAll("'", "'\\''")}'`;
    return {
      cause: 'this system denies it the user namespaces that its sandbox needs, as Ubuntu does from 24.04 on',
      remedy: `To have the desktop app, let its sandbox helper run as root:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
    };
  }
  const lines = complaint.trim().split('\n');
  const line = lines.find((text) => text.includes('FATAL')) ?? lines[0];
  return { cause: line.trim().replace(/\.$/, '') || 'Electron ended at once' };
}

/** Runs the desktop app until it is closed. Gives the reason if it never showed a window. */
export async function runDesktop(
  { files, together }: Arrival,
  settings: WorkspaceSettings,
): Promise<Obstacle | undefined> {
  if (!hasDisplay()) return { cause: 'there is no display' };
  if (addressLimit()) return { cause: 'it needs more virtual memory than ulimit -v allows' };
  let electron: string;
  try {
    electron = electronProgram();
  } catch (error) {
    return { cause: messageOf(error) };
  }

  // Chromium refuses to start its sandbox as root.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, [LAUNCH_SETTINGS]: JSON.stringify(settings) };
  const child = spawn(electron, [packagePath(), ...sandbox, ...(together ? ['--together'] : []), ...files], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let stopped = false;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => (stopped = child.kill(signal)));
  let opened = false;
  let complaint = '';
  child.stdout.on('data', (text: Buffer) => (opened ||= text.includes(WINDOW_OPENED)));
  child.stderr.on('data', (text: Buffer) => (complaint = (complaint + text.toString()).slice(-COMPLAINT_KEPT)));

  return new Promise((resolve) => {
    child.on('error', (error) => resolve({ cause: error.message }));
    child.on('close', (status) => {
      if (status === 0 || stopped) return resolve(undefined);
      if (!opened) return resolve(obstacleIn(complaint, electron));
      process.exitCode = 1;
      resolve(undefined);
    });
  });
}
