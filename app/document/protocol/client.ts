import type * as z from 'zod';
import type { Recipe } from '../../recipe/schema.ts';
import { Cancelled, fromFailure } from '../../runtime/errors.ts';
import type { Progress } from '../../runtime/job.ts';
import type { actions, queries } from '../requests.ts';
import type { ClientMessage, HostMessage } from './messages.ts';
import { decodeMessage } from './wire.ts';

type Queries = typeof queries;
type Actions = typeof actions;

export type QueryName = keyof Queries;
export type QueryInput<Name extends QueryName> = z.input<Queries[Name]['input']>;
export type QueryOutput<Name extends QueryName> = Awaited<ReturnType<Queries[Name]['answer']>>;
export type ActionName = keyof Actions;
export type ActionInput<Name extends ActionName> = z.input<Actions[Name]['input']>;
export type ActionOutput<Name extends ActionName> = Awaited<ReturnType<Actions[Name]['perform']>>;

export interface CallOptions {
  /** Aborting cancels the job. The call rejects with Cancelled once the job has stopped and cleaned up. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The messages that answer no request. */
export type HostEvent = Exclude<HostMessage, { id: number }>;

interface Pending extends CallOptions {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** The asking end of the protocol, over any transport. */
export class Client {
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;

  constructor(
    private readonly transmit: (message: string) => void,
    private readonly onEvent: (event: HostEvent) => void,
  ) {}

  query<Name extends QueryName>(
    { document, recipe }: { document: string; recipe: Recipe },
    name: Name,
    input: QueryInput<Name>,
    options: CallOptions = {},
  ): Promise<QueryOutput<Name>> {
    return this.call({ type: 'query', id: this.nextId++, name, input, document, recipe }, options);
  }

  act<Name extends ActionName>(
    name: Name,
    input: ActionInput<Name>,
    options: CallOptions = {},
  ): Promise<ActionOutput<Name>> {
    return this.call({ type: 'action', id: this.nextId++, name, input }, options);
  }

  /** Frees a document's thread and all that it holds. */
  close(document: string): void {
    this.send({ type: 'close', document });
  }

  /** Sets and stores the number of threads or, with none, leaves it to the host. A `threads` event answers. */
  setThreads(wanted: number | undefined): void {
    this.send({ type: 'threads', wanted });
  }

  /** The transport calls this with each message from the host. */
  receive(bytes: Uint8Array): void {
    const message = decodeMessage(bytes);
    if (!('id' in message)) return this.onEvent(message);
    const call = this.pending.get(message.id);
    if (message.type === 'progress') call?.onProgress?.(message.progress);
    else if (message.type === 'result') call?.resolve(message.value);
    else call?.reject(fromFailure(message.failure));
  }

  /** The transport calls this when the connection is lost. */
  failAll(error: Error): void {
    for (const call of this.pending.values()) call.reject(error);
  }

  private send(message: ClientMessage): void {
    this.transmit(JSON.stringify(message));
  }

  private async call<T>(request: ClientMessage & { id: number }, options: CallOptions): Promise<T> {
    const { id } = request;
    if (options.signal?.aborted) throw new Cancelled();
    const cancel = (): void => this.send({ type: 'cancel', id });
    options.signal?.addEventListener('abort', cancel);
    try {
      return (await new Promise((resolve, reject) => {
        this.pending.set(id, { ...options, resolve, reject });
        this.send(request);
      })) as T;
    } finally {
      this.pending.delete(id);
      options.signal?.removeEventListener('abort', cancel);
    }
  }
}
