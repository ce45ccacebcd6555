import { resolve } from 'node:path';
import { Command } from 'commander';
import { namesSet } from '../../../app/formats/molnet/catalogue.ts';
import { openBrowser } from '../browser.ts';
import { examples } from '../examples.ts';
import { settingsFrom, wholeNumber } from '../machineFlags.ts';
import { terminal } from '../terminal.ts';

export function absoluteFiles(files: string[]): string[] {
  return files.map((file) => (namesSet(file) ? file : resolve(file)));
}

export const TOGETHER = ['--together', 'open the files as one dataset, and not a tab each'] as const;

interface Serving {
  root: string;
  port?: number;
  /** Opens the window in this machine's browser. */
  browse?: boolean;
}

/** Serves the window until the process is interrupted. */
export async function serveWindow(
  command: Command,
  files: string[],
  { root, port = 0, browse }: Serving,
): Promise<void> {
  const { startServer } = await import('../../server/server.ts');
  const server = await startServer({
    ...settingsFrom(command),
    files: absoluteFiles(files),
    together: command.optsWithGlobals<{ together?: boolean }>().together,
    root: resolve(root),
    port,
  });
  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  console.log(command.optsWithGlobals().json ? JSON.stringify({ url: server.url }) : server.url);
  terminal.say(`Open that address in a browser. Files under ${resolve(root)} can be used; Ctrl-C stops.`);
  if (browse) openBrowser(server.invite, (program) => terminal.say(`${program} could not open a browser.`));
  await stopped;
  await server.close();
}

export const serveCommand = new Command('serve')
  .description('show the window in a browser, for data on another machine')
  .argument('[files...]', 'files to open')
  .option(...TOGETHER)
  .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', wholeNumber('--port', 0, 65_535))
  .option('--root <folder>', 'the folder whose files can be opened and written', '.')
  .addHelpText(
    'after',
    examples('aliquot serve --root /data --port 8600    then, at your desk: ssh -L 8600:127.0.0.1:8600 HOST'),
  )
  .action((files: string[], { root, port }: Serving, command: Command) => serveWindow(command, files, { root, port }));
