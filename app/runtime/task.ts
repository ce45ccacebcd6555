import { type Job, taskBodies, type TaskCall } from './job.ts';

/**
 * Work that can run on any thread. Its input and output must survive structured cloning: use typed arrays, and put a
 * large input that many calls share in a SharedArrayBuffer. Large buffers in the output are moved, not copied, so a
 * task must not return one that it keeps.
 */
export interface Task<Input, Output> {
  /** Describes one call, for `job.run` or `job.map`. */
  (input: Input): TaskCall<Output>;
}

/** Call at the top of a statically imported module: every thread then knows the task by its name. */
export function defineTask<Input, Output>(
  name: string,
  body: (input: Input, job: Job) => Output | Promise<Output>,
): Task<Input, Output> {
  taskBodies.set(name, body);
  return (input) => ({ task: name, input });
}

export const doNothing = defineTask('nothing', () => undefined);

/** A copy of `array` that threads read without copying it again. */
export function shared<T extends Uint8Array | Uint16Array | Uint32Array | Int32Array | Float32Array | Float64Array>(
  array: T,
): T {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const Type = Buffer.isBuffer(array) ? Uint8Array : array.constructor;
  const copy = new (Type as new (buffer: SharedArrayBuffer) => T)(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}
