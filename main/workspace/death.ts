import { errorCode, InputError, messageOf } from '../../app/runtime/errors.ts';

/** What the user is told when a thread ends in the middle of their work. */
export function threadDeath(cause: unknown): Error {
  if (errorCode(cause) === 'ERR_WORKER_OUT_OF_MEMORY') {
    return new InputError(
      'A worker thread ran out of memory.',
      'Your settings are intact: try again with fewer threads or a smaller part of the file.',
    );
  }
  const error = new InputError(
    `A worker thread stopped unexpectedly (${messageOf(cause)}).`,
    'Your settings are intact: try again.',
  );
  return cause instanceof Error ? Object.assign(error, { stack: cause.stack }) : error;
}
