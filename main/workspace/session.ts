import { Worker } from 'node:worker_threads';
import type { Request } from '../../app/protocol/messages.ts';
import { encodeMessage } from '../../app/protocol/wire.ts';
import { Cancelled, toFailure } from '../../app/runtime/errors.ts';
import { packagePath } from '../../app/runtime/resources.ts';
import { threadDeath } from './death.ts';
import type { WorkspaceSettings } from './settings.ts';

export type SessionOrder = { request: Request; cancelFlag: Int32Array } | { cancel: number } | 'warm';

export interface SessionReply {
  /** An encoded HostMessage, which the main thread passes on unread. */
  bytes: Uint8Array;
  /** The request that this message ends. */
  ends?: number;
}

/** How long cancelled jobs get to remove their temporary files before the thread is ended. */
const CLEAN_UP_MS = 5000;

/** The main thread's handle on one document's thread. */
export class Session {
  private readonly worker: Worker;
  private readonly cancelFlags = new Map<number, Int32Array>();
  private onIdle?: () => void;
  alive = true;

  constructor(
    settings: WorkspaceSettings,
    private readonly send: (bytes: Uint8Array) => void,
  ) {
    this.worker = new Worker(packagePath('dist/node/sessionThread.js'), { workerData: settings })
      .on('message', ({ bytes, ends }: SessionReply) => this.pass(bytes, ends))
      .on('error', (error) => this.end(threadDeath(error)))
      .on('exit', (status) => this.end(threadDeath(`exit status ${status}`)));
  }

  /** Starts some of its task threads now, so that the first request does not wait for them. */
  warm(): this {
    this.worker.postMessage('warm' satisfies SessionOrder);
    return this;
  }

  ask(request: Request): void {
    const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
    this.cancelFlags.set(request.id, cancelFlag);
    this.worker.postMessage({ request, cancelFlag } satisfies SessionOrder);
  }

  cancel(id: number): void {
    const flag = this.cancelFlags.get(id);
    if (!flag) return;
    Atomics.store(flag, 0, 1);
    this.worker.postMessage({ cancel: id } satisfies SessionOrder);
  }

  /** Ending the thread frees its WebAssembly memory, its files and its pool, whatever the libraries kept. */
  async close(): Promise<void> {
    if (this.cancelFlags.size > 0) {
      for (const id of this.cancelFlags.keys()) this.cancel(id);
      await new Promise<void>((resolve) => {
        this.onIdle = resolve;
        setTimeout(resolve, CLEAN_UP_MS).unref();
      });
    }
    this.end(new Cancelled());
    await this.worker.terminate();
  }

  private pass(bytes: Uint8Array, ends?: number): void {
    if (ends !== undefined) this.cancelFlags.delete(ends);
    this.send(bytes);
    if (this.cancelFlags.size === 0) this.onIdle?.();
  }

  private end(reason: Error): void {
    this.alive = false;
    for (const id of this.cancelFlags.keys()) {
      this.pass(encodeMessage({ type: 'failure', id, failure: toFailure(reason) }), id);
    }
  }
}
