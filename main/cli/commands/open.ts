import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { sep } from 'node:path';
import type { Command } from 'commander';
import { namesSet } from '../../../app/formats/molnet/catalogue.ts';
import { InputError, UsageError } from '../../../app/runtime/errors.ts';
import { runDesktop } from '../desktop.ts';
import { settingsFrom } from '../machineFlags.ts';
import { terminal } from '../terminal.ts';
import { absoluteFiles, serveWindow } from './serve.ts';

/** `aliquot [FILE…]`: the desktop app or, where that cannot start, the same window in a browser. */
export async function openWindow(
  files: string[],
  { together }: { together?: boolean },
  program: Command,
): Promise<void> {
  const missing = files.find((file) => !namesSet(file) && !existsSync(file));
  if (missing && missing === files[0] && /^[a-z]+$/.test(missing)) {
    throw new UsageError(`"${missing}" is neither a command nor a file.`, 'See "aliquot --help".');
  }
  if (missing) throw new InputError(`${missing} does not exist.`, 'Check the path.');

  const obstacle = await runDesktop({ files: absoluteFiles(files), together }, settingsFrom(program));
  if (!obstacle) return;
  terminal.say(`The desktop app cannot start: ${obstacle.cause}. The same window is served to a browser instead.`);
  if (obstacle.remedy) terminal.say(obstacle.remedy);
  const root = process.cwd().startsWith(homedir() + sep) ? homedir() : process.cwd();
  await serveWindow(program, files, { root, browse: true });
}
