import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../app/document/protocol/messages.ts';
import { preferredThreads } from '../../app/document/window/preferences.ts';
import { errorCode, InputError } from '../../app/runtime/errors.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { openPage } from '../page.ts';
import { Pool } from '../workspace/pool.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';
import { Workspace } from '../workspace/workspace.ts';
import { addressOf } from './gate.ts';

export interface ServerSettings extends Omit<WorkspaceSettings, 'reach'> {
  port: number;
  root: string;
  /** Opened at the start, and allowed even outside the root. */
  files: string[];
  together?: boolean;
}

export interface Server {
  url: string;
  /** An address that leads to `url` once. Other users can read a browser's command line, so that gets no token. */
  invite(): string;
  close(): Promise<void>;
}

const PLAIN = { 'Content-Type': 'text/plain; charset=utf-8' };

const INVITATION_MS = 120_000;

const secret = (): string => randomBytes(24).toString('hex');

/** Serves the window on the loopback interface. Each connection has a workspace of its own, and all share the threads. */
export async function startServer({ port, root, files, together, ...machine }: ServerSettings): Promise<Server> {
  if (!(await stat(root)).isDirectory()) throw new InputError(`${root} is not a folder.`, 'Give --root a folder.');
  const pageFile = await openPage();
  const token = secret();
  let invitation: string | undefined;
  const settings = { ...machine, reach: { root, also: [...files, packagePath('resources/samples')] } };
  const pool = new Pool(machine.threads ?? (await preferredThreads()));
  const workspaces = new Set<Workspace>();

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const invited = invitation !== undefined && addressOf(request, invitation) === '';
    if (invited) invitation = undefined;
    const address = invited ? '' : addressOf(request, token);
    if (address === undefined) return response.writeHead(403, PLAIN).end('Use the address that aliquot serve printed.');
    if (address === '') return response.writeHead(308, { Location: `/${token}/` }).end();
    const file = request.method === 'GET' ? await pageFile(address.slice(1)) : undefined;
    return file
      ? response.writeHead(200, file.headers).end(file.body)
      : response.writeHead(404, PLAIN).end('Not found.');
  }

  function attend(socket: WebSocket): void {
    const workspace = new Workspace(settings, (bytes) => socket.send(bytes), pool);
    workspaces.add(workspace);
    socket
      .on('message', (data: Buffer) => workspace.receive(data.toString()))
      .on('error', () => undefined) // The socket closes with a status that names the fault.
      .on('close', () => void workspace.close().then(() => workspaces.delete(workspace)));
    workspace.greet(root, files, together);
  }

  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  const http = createServer((request, response) => void respond(request, response).catch(() => response.destroy()));
  http.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (addressOf(request, token) === '/socket') sockets.handleUpgrade(request, socket, head, attend);
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
  });

  await once(http.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    const cause = { EADDRINUSE: 'is in use', EACCES: 'is reserved' }[errorCode(error) ?? ''];
    throw cause ? new InputError(`Port ${port} ${cause}.`, 'Choose another with --port.') : error;
  });
  const origin = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
  return {
    url: `${origin}/${token}/`,
    invite() {
      invitation = secret();
      setTimeout(() => (invitation = undefined), INVITATION_MS).unref();
      return `${origin}/${invitation}`;
    },
    async close() {
      await Promise.all([...workspaces].map((workspace) => workspace.close()));
      for (const socket of sockets.clients) socket.terminate();
      http.closeAllConnections();
      await once(http.close(), 'close');
    },
  };
}
