import { useCallback, useEffect, useMemo, useState } from 'react';
import type { ActionInput, ActionName, ActionOutput } from '../../app/document/protocol/client.ts';
import { messageOf } from '../../app/runtime/errors.ts';
import { act, useHost } from './connection.ts';

export interface Answer<T> {
  /** The latest result. It stays while a newer one is on its way, and when that fails. */
  data: T | undefined;
  /** Why the latest request failed, in words for the user. */
  error: string | undefined;
  loading: boolean;
  retry(): void;
}

export type Request<T> = (signal: AbortSignal) => Promise<T>;

/**
 * Makes a request whenever it is another function, and aborts the one before. With null there is nothing to ask and no
 * data; with 'wait' the old data stays.
 */
export function useAnswer<T>(request: Request<T> | null | 'wait'): Answer<T> {
  const connected = useHost((host) => host.status === 'connected');
  const [tries, setTries] = useState(0);
  const [last, setLast] = useState<{ request?: Request<T>; tries?: number; data?: T; error?: string }>({});

  useEffect(() => {
    if (request === null) setLast((old) => (old.request ? {} : old));
    if (typeof request !== 'function' || !connected) return undefined;
    const controller = new AbortController();
    const settle = (outcome: { data: T } | { error: string }): void => {
      if (controller.signal.aborted || useHost.getState().status !== 'connected') return;
      setLast(({ data }) => ({ request, tries, data, ...outcome }));
    };
    request(controller.signal).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [request, connected, tries]);

  const retry = useCallback(() => setTries((count) => count + 1), []);
  const settled = last.request === request && last.tries === tries;
  const data = request === null ? undefined : last.data;
  const error = settled ? last.error : undefined;
  const loading = request !== null && !settled;
  return useMemo(() => ({ data, error, loading, retry }), [data, error, loading, retry]);
}

/** The result of an action that only reads. It is asked again when the content of `input` changes. */
export function useAction<Name extends ActionName>(
  name: Name,
  input: ActionInput<Name> | null,
): Answer<ActionOutput<Name>> {
  const text = input === null ? null : JSON.stringify(input);
  const request = useMemo(
    () => (text === null ? null : (signal: AbortSignal) => act(name, JSON.parse(text), { signal })),
    [name, text],
  );
  return useAnswer(request);
}
