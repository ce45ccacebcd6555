import { create } from 'zustand';
import type { CallOptions } from '../../app/document/protocol/client.ts';
import type { Progress } from '../../app/runtime/job.ts';

interface Running {
  cancel(): void;
  progress?: Progress;
}

/** The requests that have not been answered yet, oldest first. */
export const useActivity = create<{ running: Running[] }>(() => ({ running: [] }));

/** Makes a call whose progress shows in the status bar, where the user can cancel it. */
export async function track<T>(call: (options: CallOptions) => Promise<T>, options: CallOptions = {}): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const change = (update: (running: Running[]) => Running[]): void =>
    useActivity.setState(({ running }) => ({ running: update(running) }));
  const onProgress = (progress: Progress): void => {
    change((running) => running.map((one) => (one.cancel === cancel ? { cancel, progress } : one)));
    options.onProgress?.(progress);
  };

  if (options.signal?.aborted) cancel();
  options.signal?.addEventListener('abort', cancel);
  change((running) => [...running, { cancel }]);
  try {
    return await call({ signal: controller.signal, onProgress });
  } finally {
    options.signal?.removeEventListener('abort', cancel);
    change((running) => running.filter((one) => one.cancel !== cancel));
  }
}

export function cancelAll(): void {
  for (const running of useActivity.getState().running) running.cancel();
}
