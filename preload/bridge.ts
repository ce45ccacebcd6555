import * as electron from 'electron';
import type { DesktopBridge } from '../app/document/protocol/messages.ts';

const { contextBridge, ipcRenderer } = electron;

const bridge: DesktopBridge = {
  connect(receive) {
    ipcRenderer.removeAllListeners('message').on('message', (_event, message: Uint8Array) => receive(message));
    ipcRenderer.send('connect');
  },
  send: (message) => ipcRenderer.send('message', message),
  choose: (dialog) => ipcRenderer.invoke('choose', dialog) as Promise<string[]>,
  // webUtils came with Electron 29, and File.path went with 32.
  pathOf: (file) => electron.webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
};

contextBridge.exposeInMainWorld('aliquot', bridge);
