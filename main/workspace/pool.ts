import { EventEmitter } from 'node:events';
import type { MessagePort, Worker } from 'node:worker_threads';
import type { ThreadPlan } from '../../app/document/protocol/messages.ts';
import { Cancelled } from '../../app/runtime/errors.ts';
import { planThreads } from './allowance.ts';
import { startThread, threadDeath } from './thread.ts';

/** A task that needs a thread. Its input and output go through `port`, and so never through the main thread. */
export interface Claim {
  /** The session that it is for. */
  owner: object;
  port: MessagePort;
  /** How many tasks its job asked for before. The lowest goes first, so a picture never waits for a long search. */
  rank: number;
  /** Called once: with a reason if no outcome will come through the port. */
  end(reason?: unknown): void;
}

interface Thread {
  worker: Worker;
  state: 'starting' | 'idle' | 'busy' | 'ending';
  claim?: Claim;
  /** The sessions whose data its libraries may hold. */
  served: Set<object>;
  /** It ends as soon as its task does. */
  retiring?: boolean;
  /** Ends it, when it has been idle or has ignored a cancellation for too long. */
  timer?: NodeJS.Timeout;
}

/** How long a cancelled task may take to notice before its thread is ended. */
const PATIENCE_MS = 2000;
const IDLE_MS = 30_000;
/** So few start at a time that a short job is over before many have. */
const MOST_STARTING = 4;

/** The task threads of the process, which all its open files share. They start while tasks wait, and end when idle. */
export class Pool extends EventEmitter<{ plan: [] }> {
  plan: ThreadPlan;
  private readonly threads = new Set<Thread>();
  private waiting: Claim[] = [];

  constructor(wanted: number | undefined) {
    super();
    this.setMaxListeners(0); // Every window listens.
    this.plan = planThreads(wanted);
  }

  /** Threads beyond the new number end as their tasks do. */
  resize(wanted: number | undefined): void {
    this.plan = planThreads(wanted);
    for (const thread of this.staying().slice(this.plan.threads)) this.retire(thread);
    this.assign();
    this.emit('plan');
  }

  submit(claim: Claim): void {
    this.waiting.push(claim);
    this.waiting.sort((a, b) => a.rank - b.rank);
    this.assign();
  }

  /** For a claim whose job was cancelled. */
  withdraw(claim: Claim): void {
    this.refuse((other) => other === claim, new Cancelled());
    const thread = [...this.threads].find((one) => one.claim === claim);
    if (thread) this.endIn(thread, PATIENCE_MS);
  }

  /** Stops a session's tasks. Every thread that has served it ends, which frees whatever its libraries kept. */
  async release(owner: object): Promise<void> {
    this.refuse((claim) => claim.owner === owner, new Cancelled());
    const used = [...this.threads].filter(({ served }) => served.has(owner));
    await Promise.all(
      used.map(async (thread) =>
        thread.claim && thread.claim.owner !== owner ? this.retire(thread) : this.end(thread),
      ),
    );
  }

  private staying(): Thread[] {
    return [...this.threads].filter(({ state, retiring }) => state !== 'ending' && !retiring);
  }

  private inState(wanted: Thread['state']): Thread[] {
    return [...this.threads].filter(({ state }) => state === wanted);
  }

  private assign(): void {
    // The oldest threads go first, which leaves those that the work does not need to end.
    for (let idle = this.inState('idle'); idle.length > 0 && this.waiting.length > 0; idle = this.inState('idle')) {
      const [claim] = this.waiting.splice(0, 1);
      const thread = idle.find(({ served }) => served.has(claim.owner)) ?? idle[0];
      clearTimeout(thread.timer);
      Object.assign(thread, { state: 'busy', claim });
      thread.served.add(claim.owner);
      thread.worker.postMessage(claim.port, [claim.port]);
    }
    const room = Math.max(0, this.plan.threads - this.threads.size);
    const unprovided = this.waiting.slice(this.inState('starting').length, MOST_STARTING);
    try {
      for (const { owner } of unprovided.slice(0, room)) this.start(owner);
    } catch (error) {
      this.doWithout(error);
    }
  }

  private start(owner: object): void {
    const thread: Thread = { worker: startThread('taskThread'), state: 'starting', served: new Set([owner]) };
    this.threads.add(thread);
    let cause: unknown;
    thread.worker
      .on('message', () => this.rest(thread))
      .on('error', (error) => (cause = error))
      .on('exit', (status) => {
        const death = threadDeath(cause ?? `exit status ${status}`);
        clearTimeout(thread.timer);
        this.threads.delete(thread);
        thread.claim?.end(thread.state === 'ending' ? new Cancelled() : death);
        if (thread.state === 'starting') this.doWithout(death);
        else this.assign();
      });
  }

  /** A thread says that it is ready, once it has started and after each task. */
  private rest(thread: Thread): void {
    if (thread.state === 'ending') return;
    thread.claim?.end();
    Object.assign(thread, { state: 'idle', claim: undefined });
    if (thread.retiring) void this.end(thread);
    else this.endIn(thread, IDLE_MS);
    this.assign();
  }

  /** When a thread cannot start, the others do its work. If there is none, the work fails. */
  private doWithout(reason: unknown): void {
    if (this.threads.size === 0) this.refuse(() => true, reason);
  }

  private refuse(which: (claim: Claim) => boolean, reason: unknown): void {
    const refused = this.waiting.filter(which);
    this.waiting = this.waiting.filter((claim) => !which(claim));
    for (const claim of refused) claim.end(reason);
  }

  private retire(thread: Thread): void {
    if (thread.claim) thread.retiring = true;
    else void this.end(thread);
  }

  private endIn(thread: Thread, ms: number): void {
    clearTimeout(thread.timer);
    thread.timer = setTimeout(() => void this.end(thread), ms);
  }

  private async end(thread: Thread): Promise<void> {
    thread.state = 'ending';
    await thread.worker.terminate();
  }
}
