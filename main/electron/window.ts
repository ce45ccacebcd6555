import { homedir } from 'node:os';
import { BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent, nativeTheme } from 'electron';
import type { Arrival, HostMessage } from '../../app/document/protocol/messages.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import type { Pool } from '../workspace/pool.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';
import { Workspace } from '../workspace/workspace.ts';
import { PAGE_URL } from './confinement.ts';
import { choosePaths } from './dialogs.ts';

function fromPage({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean {
  return senderFrame?.url.startsWith(PAGE_URL) === true;
}

/** The one window, and the workspace of the page that is loaded in it. */
export class AppWindow {
  private readonly window = new BrowserWindow({
    ...{ width: 1440, height: 900, minWidth: 960, minHeight: 600 },
    title: 'Aliquot',
    icon: packagePath('resources/icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#242424' : '#ffffff',
    webPreferences: {
      preload: packagePath('dist/electron/preload.cjs'),
      ...{ sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    },
  });
  private workspace?: Workspace;

  constructor(
    private readonly settings: WorkspaceSettings,
    private readonly pool: Pool,
    /** What to open once the page has connected. */
    private readonly waiting: Arrival[],
  ) {
    const { webContents } = this.window;
    webContents.ipc
      .on('connect', (event) => fromPage(event) && this.connect())
      .on('message', (event, message) => fromPage(event) && this.workspace?.receive(message))
      .handle('choose', (event, request) => (fromPage(event) ? choosePaths(this.window, request) : []));
    // The page recovers its documents when it loads again.
    webContents.on('render-process-gone', (_event, { reason }) => {
      if (reason !== 'clean-exit' && reason !== 'launch-failed') setImmediate(() => webContents.reload());
    });
  }

  async load(): Promise<void> {
    await this.window.loadURL(PAGE_URL).catch((error: unknown) => {
      // Quitting during the load aborts it, and is no failure to start.
      if (!this.window.isDestroyed() && !this.window.webContents.isDestroyed()) throw error;
    });
  }

  tell(message: HostMessage): void {
    this.workspace?.tell(message);
  }

  open(arrival: Arrival): void {
    if (this.workspace) this.tell({ type: 'open', ...arrival });
    else this.waiting.push(arrival);
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  /** Cancels what is running, and waits for it to clean up. */
  async close(): Promise<void> {
    await this.workspace?.close();
  }

  private connect(): void {
    void this.close();
    const send = (bytes: Uint8Array): void => {
      if (this.workspace === workspace && !this.window.isDestroyed()) this.window.webContents.send('message', bytes);
    };
    const workspace = new Workspace(this.settings, send, this.pool);
    this.workspace = workspace;
    const first = this.waiting.shift();
    workspace.greet(homedir(), first?.files ?? [], first?.together);
    for (const arrival of this.waiting.splice(0)) this.open(arrival);
  }
}
