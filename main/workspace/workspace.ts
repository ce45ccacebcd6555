import {
  type ClientMessage,
  clientMessageSchema,
  type HostMessage,
  MAX_MESSAGE_BYTES,
  type Request,
} from '../../app/document/protocol/messages.ts';
import { encodeMessage } from '../../app/document/protocol/wire.ts';
import { keepThreads } from '../../app/document/window/preferences.ts';
import { toFailure } from '../../app/runtime/errors.ts';
import { Pool } from './pool.ts';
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
  private readonly closing = new Set<Promise<void>>();
  private readonly tellPlan = (): void => this.tell({ type: 'threads', plan: this.pool.plan });

  constructor(
    private readonly settings: WorkspaceSettings,
    private readonly send: (bytes: Uint8Array) => void,
    /** A host with several workspaces gives them all the same. */
    private readonly pool = new Pool(settings.threads),
  ) {}

  /** A window's first message. */
  greet(folder: string, files: string[], together?: boolean): void {
    this.tell({ type: 'hello', plan: this.pool.plan, folder, files, together });
    this.pool.on('plan', this.tellPlan);
    try {
      this.spare ??= this.newSession().warm();
    } catch (error) {
      this.complain(error);
    }
  }

  tell(message: HostMessage): void {
    this.send(encodeMessage(message));
  }

  receive(text: unknown): void {
    const message = parse(text);
    switch (message?.type) {
      case 'query':
        return this.ask(message.document, message);
      case 'action':
        return this.ask(NO_DOCUMENT, message);
      case 'cancel':
        return this.sessions.forEach((session) => session.cancel(message.id));
      case 'close':
        return this.closeDocument(message.document);
      case 'threads':
        this.pool.resize(message.wanted);
        return void keepThreads(message.wanted).catch((error: unknown) => this.complain(error));
      case undefined:
        return this.tell({ type: 'notice', message: 'A message from the window was not valid, and was ignored.' });
    }
  }

  async close(): Promise<void> {
    this.pool.off('plan', this.tellPlan);
    for (const document of this.sessions.keys()) this.closeDocument(document);
    await Promise.all([...this.closing, this.takeSpare()?.close()]);
  }

  private ask(document: string, request: Request): void {
    try {
      this.sessionOf(document).ask(request);
    } catch (error) {
      this.tell({ type: 'failure', id: request.id, failure: toFailure(error) });
    }
  }

  private complain(error: unknown): void {
    this.tell({ type: 'notice', message: toFailure(error).message });
  }

  private closeDocument(document: string): void {
    const session = this.sessions.get(document);
    this.sessions.delete(document);
    if (!session) return;
    const closed: Promise<void> = session.close().then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }

  /** A thread that has died is replaced. Nothing is lost with it, since every query carries its recipe. */
  private sessionOf(document: string): Session {
    const known = this.sessions.get(document);
    if (known?.alive) return known;
    const spare = document === NO_DOCUMENT ? undefined : this.takeSpare();
    const session = spare?.alive ? spare : this.newSession();
    this.sessions.set(document, session);
    return session;
  }

  private newSession(): Session {
    return new Session(this.settings, this.pool, this.send);
  }

  private takeSpare(): Session | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare;
  }
}
