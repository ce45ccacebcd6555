import { app, type BrowserWindow, dialog } from 'electron';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, resolve } from 'node:path';
import { pathDialogSchema } from '../../app/document/protocol/messages.ts';
import { recentPaths } from '../../app/document/window/preferences.ts';

const properties = {
  'open-files': ['openFile', 'multiSelections'],
  'open-file': ['openFile'],
  'open-folder': ['openDirectory', 'createDirectory'],
} as const;

let lastChosen: string | undefined;

/** Where the user last chose or opened a file. From release 43 on, Electron by itself always starts in Downloads. */
async function startingFolder(): Promise<string> {
  const paths = [lastChosen ?? '', ...(await recentPaths())].filter((path) => isAbsolute(path));
  return paths.map((path) => dirname(path)).find((folder) => existsSync(folder)) ?? homedir();
}

/** Shows the native dialog that the window asks for. No file type is hidden, since kinds are told by content. */
export async function choosePaths(window: BrowserWindow, request: unknown): Promise<string[]> {
  const { purpose, title, suggestion = '' } = pathDialogSchema.parse(request);
  const options = { title, defaultPath: resolve(await startingFolder(), suggestion) };
  let paths: string[];
  if (purpose === 'save') {
    // Only Linux must be told to ask before it gives the name of a file that exists.
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['showOverwriteConfirmation'],
    });
    paths = canceled || !filePath ? [] : [filePath];
  } else {
    const chosen = await dialog.showOpenDialog(window, { ...options, properties: [...properties[purpose]] });
    paths = chosen.canceled ? [] : chosen.filePaths;
  }
  lastChosen = paths.at(0) ?? lastChosen;
  return paths;
}

/**
 * Whether the app may show its page. An AppImage's launcher turns the sandbox off, with no word, where the system
 * denies user namespaces, so the user is asked. Root never has a sandbox.
 */
export async function sandboxedOrWaived(): Promise<boolean> {
  if (!app.isPackaged || !app.commandLine.hasSwitch('no-sandbox') || process.getuid?.() === 0) return true;
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    title: 'Aliquot',
    message: 'Aliquot was started without its sandbox.',
    detail:
      'The sandbox keeps a fault in the window away from your files. An AppImage has none where the system denies ' +
      'user namespaces, as Ubuntu does from 24.04 on. The deb package keeps it there.',
    buttons: ['Quit', 'Run without the sandbox'],
    ...{ defaultId: 0, cancelId: 0 },
  });
  return response === 1;
}
