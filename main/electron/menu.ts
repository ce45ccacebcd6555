import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../app/document/protocol/messages.ts';

/** The native menus. The window carries out each command. */
export function buildMenu(send: (command: MenuCommand) => void): Menu {
  const mac = process.platform === 'darwin';
  const line: Item = { type: 'separator' };
  const item = (id: MenuCommand, label: string, key?: string): Item => ({
    ...{ id, label, accelerator: key && `CmdOrCtrl+${key}` },
    click: () => send(id),
  });

  return Menu.buildFromTemplate([
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('open', 'Open…', 'O'),
        item('open-folder', 'Open Folder…'),
        item('open-molnet', 'Open from MoleculeNet…'),
        line,
        item('save-project', 'Save Project', 'S'),
        item('save-project-as', 'Save Project As…', 'Shift+S'),
        item('save-split-table', 'Save Split Table…'),
        item('export', 'Export…', 'E'),
        line,
        item('set-threads', 'Threads…'),
        item('clear-cache', 'Clear Cache'),
        item('close-document', 'Close File', 'W'),
        ...(mac ? [] : [{ role: 'quit' } as const]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo', 'Undo', 'Z'),
        item('redo', 'Redo', 'Shift+Z'),
        line,
        ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
        line,
        item('copy-command', 'Copy as Command'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('toggle-theme', 'Light or Dark'),
        line,
        ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
      ],
    },
    mac ? { role: 'windowMenu' } : { label: '&Help', submenu: [{ role: 'about' }] },
  ]);
}
