// The entry of the pool's threads. The two bare imports define every task.
import '../../app/kinds/list.ts';
import '../../app/document/requests.ts';
import { type MessagePort, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { Cache } from '../../app/runtime/cache.ts';
import { toFailure } from '../../app/runtime/errors.ts';
import { inlineMachine, Job } from '../../app/runtime/job.ts';
import type { TaskMessage, TaskOrder } from './dispatcher.ts';
import { throttled } from './throttle.ts';

const SMALLEST_MOVED = 65_536;

/** The large buffers that arrays in `value` span whole. Any other is copied. */
function movable(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    const whole = buffer instanceof ArrayBuffer && byteLength === buffer.byteLength;
    if (whole && byteLength >= SMALLEST_MOVED) found.add(buffer);
  } else if (value instanceof Object) {
    for (const part of Object.values(value)) if (typeof part === 'object') movable(part, found);
  }
  return found;
}

async function serve(port: MessagePort): Promise<void> {
  const post = (message: TaskMessage, transfer?: ArrayBuffer[]): void => port.postMessage(message, transfer);
  try {
    const { call, cancelFlag, cacheFolder } = receiveMessageOnPort(port)?.message as TaskOrder;
    const machine = inlineMachine(new Cache(cacheFolder, undefined, (notice) => post({ notice })));
    const report = throttled((progress) => post({ progress }));
    const outcome = { output: await new Job(machine, report, cancelFlag).run(call) };
    post(outcome, [...movable(outcome)]);
  } catch (error) {
    post({ failure: toFailure(error) });
  }
}

const sayReady = (): void => parentPort?.postMessage('ready');
parentPort?.on('message', (port: MessagePort) => void serve(port).then(sayReady));
sayReady();
