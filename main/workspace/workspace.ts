import {
  clientMessageSchema,
  type ClientMessage,
  type HostMessage,
  MAX_MESSAGE_BYTES,
} from '../../app/protocol/messages.ts';
import { encodeMessage } from '../../app/protocol/wire.ts';
import { Session } from './session.ts';
import type { WorkspaceSettings } from './settings.ts';

/** The session of the requests that concern no document. */
const NO_DOCUMENT = '';

function parse(text: unknown): ClientMessage | undefined {
  if (typeof text !== 'string' || text.length > MAX_MESSAGE_BYTES) return undefined;
  try {
    return clientMessageSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** The answering end of the protocol for one window or one command. It only routes: each document has its own thread. */
export class Workspace {
  private readonly sessions = new Map<string, Session>();
  /** Started ahead for the first file that a window opens. */
  private spare?: Session;

  constructor(
    private readonly settings: WorkspaceSettings,
    private readonly send: (bytes: Uint8Array) => void,
  ) {}

  /** A window's first message. */
  greet(folder: string, files: string[]): void {
    this.tell({ type: 'hello', threads: this.settings.threads, folder, files });
    this.spare ??= new Session(this.settings, this.send).warm();
  }

  tell(message: HostMessage): void {
    this.send(encodeMessage(message));
  }

  receive(text: unknown): void {
    const message = parse(text);
    switch (message?.type) {
      case 'query':
        return this.sessionOf(message.document).ask(message);
      case 'action':
        return this.sessionOf(NO_DOCUMENT).ask(message);
      case 'cancel':
        return this.sessions.forEach((session) => session.cancel(message.id));
      case 'close':
        return void this.closeDocument(message.document);
      case undefined:
        return this.tell({ type: 'notice', message: 'A message from the window was not valid, and was ignored.' });
    }
  }

  async close(): Promise<void> {
    const closing = [...this.sessions.keys()].map((document) => this.closeDocument(document));
    await Promise.all([...closing, this.takeSpare()?.close()]);
  }

  private async closeDocument(document: string): Promise<void> {
    const session = this.sessions.get(document);
    this.sessions.delete(document);
    await session?.close();
  }

  /** A thread that has died is replaced. Nothing is lost with it, since every query carries its recipe. */
  private sessionOf(document: string): Session {
    const known = this.sessions.get(document);
    if (known?.alive) return known;
    const spare = document === NO_DOCUMENT ? undefined : this.takeSpare();
    const session = spare?.alive ? spare : new Session(this.settings, this.send);
    this.sessions.set(document, session);
    return session;
  }

  private takeSpare(): Session | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare;
  }
}
