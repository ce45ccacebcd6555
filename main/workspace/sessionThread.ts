// The entry of a document's thread: it holds the open file and answers requests about it.
import { parentPort, workerData } from 'node:worker_threads';
import { OpenDocument } from '../../app/document/document.ts';
import type { HostMessage, Request } from '../../app/document/protocol/messages.ts';
import { encodeMessage } from '../../app/document/protocol/wire.ts';
import { mindingMemory } from '../../app/runtime/addressSpace.ts';
import { toFailure } from '../../app/runtime/errors.ts';
import { Job } from '../../app/runtime/job.ts';
import { doNothing } from '../../app/runtime/task.ts';
import { answer } from './answer.ts';
import { Dispatcher } from './dispatcher.ts';
import type { SessionOrder, SessionReply } from './session.ts';
import type { WorkspaceSettings } from './settings.ts';
import { throttled } from './throttle.ts';

const WARM_THREADS = 2;

function post(message: HostMessage): void {
  const bytes = encodeMessage(message);
  const ends = message.type === 'result' || message.type === 'failure' ? message.id : undefined;
  parentPort?.postMessage({ bytes, ends } satisfies SessionReply, [bytes.buffer]);
}

const notify = (message: string): void => post({ type: 'notice', message });
const settings = workerData as WorkspaceSettings;
const machine = new Dispatcher(settings, (request, transfer) => parentPort?.postMessage(request, transfer), notify);
const opened = new OpenDocument(notify);
const jobs = new Map<number, Job>();

async function serve(request: Request, cancelFlag: Int32Array): Promise<void> {
  const { id } = request;
  const report = throttled((progress) => post({ type: 'progress', id, progress }));
  const job = new Job(machine, report, cancelFlag);
  jobs.set(id, job);
  try {
    job.check();
    post({ type: 'result', id, value: await mindingMemory(() => answer(request, opened, job, settings.reach)) });
  } catch (error) {
    post({ type: 'failure', id, failure: toFailure(error) });
  } finally {
    jobs.delete(id);
  }
}

function warm(): void {
  for (let i = 0; i < WARM_THREADS; i++) new Job(machine).run(doNothing(undefined)).catch(() => undefined);
}

parentPort?.on('message', (order: SessionOrder) => {
  if (order === 'warm') warm();
  else if (order === 'close')
    void opened.close().finally(() => parentPort?.postMessage('closed' satisfies SessionReply));
  else if ('cancel' in order) jobs.get(order.cancel)?.cancel();
  else if ('lost' in order) machine.fail(order.lost, order.failure);
  else {
    machine.threads = order.threads;
    void serve(order.request, order.cancelFlag);
  }
});
