import { type BrowserWindow, dialog } from 'electron';
import { pathDialogSchema } from '../../app/protocol/messages.ts';

const properties = {
  'open-files': ['openFile', 'multiSelections'],
  'open-file': ['openFile'],
  'open-folder': ['openDirectory', 'createDirectory'],
} as const;

/** Shows the native dialog that the window asks for. No file type is hidden, since kinds are told by content. */
export async function choosePaths(window: BrowserWindow, request: unknown): Promise<string[]> {
  const { purpose, title, suggestion: defaultPath } = pathDialogSchema.parse(request);
  if (purpose === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, { title, defaultPath });
    return canceled || !filePath ? [] : [filePath];
  }
  const chosen = await dialog.showOpenDialog(window, { title, defaultPath, properties: [...properties[purpose]] });
  return chosen.canceled ? [] : chosen.filePaths;
}
