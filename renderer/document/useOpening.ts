import { useEffect, useMemo } from 'react';
import { act, onHostEvent } from '../host/connection.ts';
import { type Answer, useAnswer } from '../host/useAnswer.ts';
import { useDocumentStore, useRecipePart } from './hooks.ts';
import { askerOf } from './useQuery.ts';

/** Opens the document's source whenever its options change, and whenever the file may have. */
export function useOpening(): Answer<void> {
  const store = useDocumentStore();
  const source = useRecipePart('source');
  const answer = useAnswer(
    useMemo(
      () => async (signal: AbortSignal) => {
        const { id, opened, projectPath } = store.getState();
        const ask = askerOf(id, { format: 1, source, filters: [], split: {}, encoding: {} });
        const opening = await ask('studio.open', {}, { signal });
        signal.throwIfAborted();
        store.actions.setOpened({ ...opening, source });
        // The list of recent files is a convenience, and a read-only home folder is no reason to complain.
        if (!opened && !projectPath) act('studio.remember', { path: source.path }).catch(() => undefined);
      },
      [store, source],
    ),
  );

  // Files are changed in other programs, so coming back to the window is the time to look. A failed opening is not
  // repeated: it may be what kills a worker, and each death is a notice.
  const { retry, loading, error } = answer;
  const settled = !loading && error === undefined;
  useEffect(() => {
    if (!settled) return undefined;
    const stop = onHostEvent((event) => event.type === 'notice' && retry());
    window.addEventListener('focus', retry);
    return () => {
      stop();
      window.removeEventListener('focus', retry);
    };
  }, [settled, retry]);
  return answer;
}
