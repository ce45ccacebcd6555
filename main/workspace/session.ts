import type { Worker } from 'node:worker_threads';
import type { Request } from '../../app/document/protocol/messages.ts';
import { encodeMessage } from '../../app/document/protocol/wire.ts';
import { Cancelled, type Failure, toFailure } from '../../app/runtime/errors.ts';
import type { PoolRequest } from './dispatcher.ts';
import type { Claim, Pool } from './pool.ts';
import type { WorkspaceSettings } from './settings.ts';
import { startThread, threadDeath } from './thread.ts';

export type SessionOrder =
  | { request: Request; cancelFlag: Int32Array; threads: number }
  | { cancel: number }
  | { lost: number; failure: Failure }
  | 'warm'
  | 'close';

/** `bytes` is an encoded HostMessage, which the main thread passes on unread, and `ends` the request that it ends. */
export type SessionReply = { bytes: Uint8Array; ends?: number } | PoolRequest | 'closed';

/** How long cancelled jobs, and then the open file, get to remove their temporary files before the thread is ended. */
const CLEAN_UP_MS = 5000;

function patiently(wait: (done: () => void) => void): Promise<void> {
  return new Promise((resolve) => {
    wait(resolve);
    setTimeout(resolve, CLEAN_UP_MS).unref();
  });
}

/** The main thread's handle on one document's thread. */
export class Session {
  private readonly worker: Worker;
  private readonly cancelFlags = new Map<number, Int32Array>();
  private readonly claims = new Map<number, Claim>();
  private onIdle?: () => void;
  private onClosed?: () => void;
  alive = true;

  constructor(
    settings: WorkspaceSettings,
    private readonly pool: Pool,
    private readonly send: (bytes: Uint8Array) => void,
  ) {
    this.worker = startThread('sessionThread', settings)
      .on('message', (reply: SessionReply) => this.receive(reply))
      .on('error', (error) => this.end(threadDeath(error)))
      .on('exit', (status) => this.end(threadDeath(`exit status ${status}`)));
  }

  /** Starts some task threads now, so that the first request does not wait for them. */
  warm(): this {
    this.order('warm');
    return this;
  }

  ask(request: Request): void {
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    this.cancelFlags.set(request.id, cancelFlag);
    this.order({ request, cancelFlag, threads: this.pool.plan.threads });
  }

  cancel(id: number): void {
    const flag = this.cancelFlags.get(id);
    if (!flag) return;
    Atomics.store(flag, 0, 1);
    this.order({ cancel: id });
  }

  /** Ending its thread and those that served it frees their WebAssembly memory, whatever the libraries kept. */
  async close(): Promise<void> {
    if (this.cancelFlags.size > 0) {
      for (const id of this.cancelFlags.keys()) this.cancel(id);
      await patiently((done) => (this.onIdle = done));
    }
    if (this.alive && this.cancelFlags.size === 0) {
      this.order('close');
      await patiently((done) => (this.onClosed = done));
    }
    this.end(new Cancelled());
    await Promise.all([this.pool.release(this), this.worker.terminate()]);
  }

  private order(order: SessionOrder): void {
    this.worker.postMessage(order);
  }

  private receive(reply: SessionReply): void {
    if (reply === 'closed') this.onClosed?.();
    else if ('bytes' in reply) this.pass(reply.bytes, reply.ends);
    else if (this.alive) this.relay(reply);
  }

  private relay(request: PoolRequest): void {
    if ('withdraw' in request) {
      const claim = this.claims.get(request.withdraw);
      return claim && this.pool.withdraw(claim);
    }
    const { claim: id, rank, port } = request;
    const end = (reason?: unknown): void => {
      this.claims.delete(id);
      if (reason) this.order({ lost: id, failure: toFailure(reason) });
    };
    const claim = { owner: this, rank, port, end };
    this.claims.set(id, claim);
    this.pool.submit(claim);
  }

  private pass(bytes: Uint8Array, ends?: number): void {
    if (ends !== undefined) this.cancelFlags.delete(ends);
    this.send(bytes);
    if (this.cancelFlags.size === 0) this.onIdle?.();
  }

  private end(reason: Error): void {
    this.alive = false;
    this.onClosed?.();
    void this.pool.release(this);
    for (const id of this.cancelFlags.keys()) {
      this.pass(encodeMessage({ type: 'failure', id, failure: toFailure(reason) }), id);
    }
  }
}
