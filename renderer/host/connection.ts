import { create } from 'zustand';
import {
  type ActionInput,
  type ActionName,
  type ActionOutput,
  type CallOptions,
  Client,
  type HostEvent,
} from '../../app/document/protocol/client.ts';
import { type DesktopBridge, MAX_MESSAGE_BYTES, type ThreadPlan } from '../../app/document/protocol/messages.ts';
import { InputError } from '../../app/runtime/errors.ts';
import { track } from './activity.ts';

declare global {
  interface Window {
    aliquot?: DesktopBridge;
  }
}

const RECONNECT_MS = 1000;

/** Absent in a browser. */
export const desktop = window.aliquot;

interface Host {
  status: 'connecting' | 'connected' | 'lost';
  plan?: ThreadPlan;
  /** Where choosing a file starts. */
  folder: string;
}

export const useHost = create<Host>(() => ({ status: 'connecting', folder: '' }));

const listeners = new Set<(event: HostEvent) => void>();
let socket: WebSocket | undefined;

const disconnected = (): Error => new InputError('The connection to Aliquot was lost.', 'Try again when it is back.');

function transmit(message: string): void {
  if (message.length > MAX_MESSAGE_BYTES) {
    throw new InputError('The recipe is too large to send.', 'Pin by a column in place of single records.');
  }
  if (desktop) desktop.send(message);
  else if (socket?.readyState === WebSocket.OPEN) socket.send(message);
  else client.failAll(disconnected());
}

export const client: Client = new Client(transmit, (event) => {
  if (event.type === 'hello') useHost.setState({ status: 'connected', plan: event.plan, folder: event.folder });
  if (event.type === 'threads') useHost.setState({ plan: event.plan });
  for (const listener of listeners) listener(event);
});

/** Gives back the way to stop listening. */
export function onHostEvent(listener: (event: HostEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function openSocket(): void {
  // The page's own path holds the token, so a relative address carries it too.
  const url = new URL('socket', location.href);
  url.protocol = url.protocol.replace('http', 'ws');
  socket = new WebSocket(url);
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => client.receive(new Uint8Array(data));
  socket.onclose = () => {
    useHost.setState({ status: 'lost' });
    client.failAll(disconnected());
    setTimeout(openSocket, RECONNECT_MS);
  };
}

export function connect(): void {
  if (desktop) desktop.connect((message) => client.receive(message));
  else openSocket();
}

/** Asks the host for something that needs no open file. */
export function act<Name extends ActionName>(
  name: Name,
  input: ActionInput<Name>,
  options?: CallOptions,
): Promise<ActionOutput<Name>> {
  return track((tracked) => client.act(name, input, tracked), options);
}
