// The entry of a pool's threads. The two bare imports define every task.
import '../../app/kinds.ts';
import '../../app/requests.ts';
import { parentPort } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol, workerData } from 'piscina';
import { Cache } from '../../app/runtime/cache.ts';
import { toFailure } from '../../app/runtime/errors.ts';
import { inlineMachine, Job } from '../../app/runtime/job.ts';
import type { TaskMessage, TaskOrder, TaskOutcome } from './pool.ts';
import { throttled } from './throttle.ts';

const SMALLEST_MOVED = 65_536;

const post = (message: TaskMessage): void => parentPort?.postMessage(message);
const { cacheFolder } = workerData as { cacheFolder?: string };
const machine = inlineMachine(new Cache(cacheFolder, undefined, (notice) => post({ notice })));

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

export default async function performOrder({ id, call, cancelFlag }: TaskOrder): Promise<unknown> {
  const report = throttled((progress) => post({ id, progress }));
  try {
    const outcome: TaskOutcome = { output: await new Job(machine, report, cancelFlag).run(call) };
    return move({ [transferableSymbol]: [...movable(outcome)], [valueSymbol]: outcome } as never);
  } catch (error) {
    return { failure: toFailure(error) } satisfies TaskOutcome;
  }
}
