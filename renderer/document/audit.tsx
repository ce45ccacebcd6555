import { createContext, type ReactElement, type ReactNode, useContext, useMemo, useState } from 'react';
import { Cancelled } from '../../app/runtime/errors.ts';
import type { Audit } from '../../app/steps/audit/findings.ts';
import { type Answer, useAnswer } from '../host/useAnswer.ts';
import { useDescription } from './hooks.ts';
import { useKindView } from './kindView.ts';
import { useSplitAnswer } from './live.tsx';
import { useAsk } from './useQuery.ts';

export interface AuditAnswer extends Answer<Audit> {
  /** Whether every split is audited as it is made. */
  live: boolean;
  setLive(live: boolean): void;
}

const AuditContext = createContext<AuditAnswer | null>(null);

export function LiveAudit({ children }: { children: ReactNode }): ReactElement {
  const description = useDescription();
  const { quickToAudit } = useKindView();
  const split = useSplitAnswer();
  const [chosen, setLive] = useState<boolean>();
  // A method with a threshold has found the neighbours already.
  const live = chosen ?? (quickToAudit(description) || split.data?.threshold !== undefined);
  const ask = useAsk(['split']);
  const wanted = live && split.error === undefined;
  const ready = !split.loading;

  const request = useMemo(() => {
    if (!wanted) return null;
    if (!ask || !ready) return 'wait';
    return (signal: AbortSignal) =>
      ask('split.audit', {}, { signal }).catch((error: unknown) => {
        // What the user cancelled must not start again with their next change.
        if (error instanceof Cancelled && !signal.aborted) setLive(false);
        throw error;
      });
  }, [ask, wanted, ready]);
  const answer = useAnswer(request);
  return <AuditContext value={useMemo(() => ({ ...answer, live, setLive }), [answer, live])}>{children}</AuditContext>;
}

export function useAudit(): AuditAnswer {
  const answer = useContext(AuditContext);
  if (!answer) throw new Error('A view was drawn outside a document.');
  return answer;
}
