import type { MenuCommand } from '../../app/document/protocol/messages.ts';
import { chooseAndOpen, chooseAndOpenFolder } from '../document/open.ts';
import { copyCommand, saveOutput, saveProject } from '../document/save.ts';
import type { DocumentStore } from '../document/store.ts';
import { activeTab, closeTab, useShell } from '../document/tabs.ts';
import { desktop, onHostEvent } from '../host/connection.ts';
import { attempt, notify } from '../host/notices.ts';

/** Keys that are held with Ctrl or Cmd. */
export const shortcuts: Partial<Record<MenuCommand, string>> = {
  open: 'O',
  'save-project': 'S',
  'save-project-as': 'Shift+S',
  export: 'E',
  undo: 'Z',
  redo: 'Shift+Z',
};

/** Mantine keeps the colour scheme in React's context, so a component answers this event. */
export const TOGGLE_THEME = 'aliquot:toggle-theme';

function onDocument(work: (store: DocumentStore) => unknown): () => unknown {
  return () => {
    const tab = activeTab();
    return tab?.type === 'document' && tab.store.getState().opened ? work(tab.store) : notify('Open a file first.');
  };
}

function travel(direction: 'undo' | 'redo'): void {
  const tab = activeTab();
  if (tab?.type === 'document') tab.store.actions[direction]();
}

const commands: Record<MenuCommand, () => unknown> = {
  open: chooseAndOpen,
  'open-folder': chooseAndOpenFolder,
  'open-molnet': () => useShell.setState({ dialog: 'molnet' }),
  'save-project': onDocument((store) => saveProject(store, false)),
  'save-project-as': onDocument((store) => saveProject(store, true)),
  'save-split-table': onDocument((store) => saveOutput(store, 'split.writeTable')),
  export: onDocument((store) => useShell.setState({ exporting: store.getState().id })),
  'close-document': () => {
    const tab = activeTab();
    return tab && closeTab(tab);
  },
  undo: () => travel('undo'),
  redo: () => travel('redo'),
  'copy-command': onDocument(copyCommand),
  'toggle-theme': () => window.dispatchEvent(new Event(TOGGLE_THEME)),
  'clear-cache': () => useShell.setState({ dialog: 'cache' }),
  'set-threads': () => useShell.setState({ dialog: 'threads' }),
};

export function runCommand(command: MenuCommand): void {
  attempt(Promise.resolve(commands[command]()));
}

/** While the user types, undo and redo belong to the text field. */
function belongsToText(command: MenuCommand): boolean {
  const typing = document.activeElement?.matches('textarea, input:is(:not([type]), [type=text], [type=search])');
  return Boolean(typing) && (command === 'undo' || command === 'redo');
}

function onKeyDown(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const pressed = (event.shiftKey ? 'Shift+' : '') + event.key.toUpperCase();
  const command = (Object.keys(shortcuts) as MenuCommand[]).find((name) => shortcuts[name] === pressed);
  if (!command || belongsToText(command)) return;
  event.preventDefault();
  runCommand(command);
}

/** On the desktop the native menus own the shortcuts. In a browser the window does. */
export function listenForCommands(): void {
  onHostEvent((event) => {
    if (event.type !== 'command') return;
    if (belongsToText(event.command)) document.execCommand(event.command);
    else runCommand(event.command);
  });
  if (!desktop) window.addEventListener('keydown', onKeyDown);
}
