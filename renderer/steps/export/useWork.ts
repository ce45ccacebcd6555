import { useEffect, useRef, useState } from 'react';
import type { CallOptions } from '../../../app/document/protocol/client.ts';
import { Cancelled, messageOf } from '../../../app/runtime/errors.ts';
import type { Progress } from '../../../app/runtime/job.ts';

export type WorkState<T> =
  | { status: 'idle' }
  | { status: 'running'; progress?: Progress }
  | { status: 'cancelled' | 'failed'; message: string }
  | { status: 'done'; result: T };

export interface Work<T> {
  state: WorkState<T>;
  start(work: (options: CallOptions) => Promise<T>): void;
  cancel(): void;
  reset(): void;
}

/** A long request that the user starts. It is cancelled if its view goes away. */
export function useWork<T>(): Work<T> {
  const [state, setState] = useState<WorkState<T>>({ status: 'idle' });
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  return {
    state,
    start(work) {
      running.current = new AbortController();
      setState({ status: 'running' });
      const onProgress = (progress: Progress): void => setState({ status: 'running', progress });
      work({ signal: running.current.signal, onProgress }).then(
        (result) => setState({ status: 'done', result }),
        (error: unknown) =>
          setState({ status: error instanceof Cancelled ? 'cancelled' : 'failed', message: messageOf(error) }),
      );
    },
    cancel: () => running.current?.abort(),
    reset: () => setState({ status: 'idle' }),
  };
}
