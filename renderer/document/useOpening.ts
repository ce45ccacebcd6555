import { useEffect, useMemo, useState } from 'react';
import { act, onHostEvent } from '../host/connection.ts';
import { type Answer, useAnswer } from '../host/useAnswer.ts';
import { useDocumentStore, useRecipePart } from './hooks.ts';
import type { Browser } from './kindView.ts';
import type { DocumentState } from './store.ts';
import { askerOf } from './useQuery.ts';

/** The source of a project or of pinned records, whose numbers hold for that very source and no part of it. */
function resumedSource({ seal, history: { present } }: DocumentState): object | undefined {
  return seal || present.split.pins?.length ? present.source : undefined;
}

/**
 * Opens the document's source whenever its options change, and whenever the file may have. If one of `browsers` suits
 * the source, that is the answer, and nothing is opened.
 */
export function useOpening(browsers: readonly Browser[]): Answer<Browser | undefined> {
  const store = useDocumentStore();
  const source = useRecipePart('source');
  const [resumed] = useState(() => resumedSource(store.getState()));
  const answer = useAnswer(
    useMemo(
      () => async (signal: AbortSignal) => {
        const { id, opened, projectPath } = store.getState();
        const suited = source === resumed ? [] : await Promise.all(browsers.map((one) => one.suits(source, signal)));
        const browser = browsers.find((_, i) => suited[i]);
        const ask = askerOf(id, { format: 1, source, filters: [], split: {}, encoding: {} });
        const opening = browser ? undefined : await ask('studio.open', {}, { signal });
        signal.throwIfAborted();
        if (opening) store.actions.setOpened({ ...opening, source });
        else store.setState({ opened: undefined, selection: undefined, focused: undefined });
        // The list of recent files is a convenience, and a read-only home folder is no reason to complain.
        if (!opened && !projectPath && !source.morePaths)
          act('studio.remember', { path: source.path }).catch(() => undefined);
        return browser;
      },
      [store, source, resumed, browsers],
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
