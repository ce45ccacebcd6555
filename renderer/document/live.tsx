import { createContext, type ReactElement, type ReactNode, useContext } from 'react';
import type { QueryOutput } from '../../app/document/protocol/client.ts';
import type { Answer } from '../host/useAnswer.ts';
import { useDescription, useRecipePart } from './hooks.ts';
import { useQuery } from './useQuery.ts';

export type LiveSplit = QueryOutput<'split.preview'>;

const AnswerContext = createContext<Answer<LiveSplit> | null>(null);
const SplitContext = createContext<LiveSplit | undefined>(undefined);
const PassingContext = createContext<Uint8Array | undefined>(undefined);

/** Asks once for what every view of a document shows. */
export function LiveResults({ children }: { children: ReactNode }): ReactElement {
  const { length } = useDescription();
  const filtered = useRecipePart('filters').length > 0;
  const answer = useQuery('split.preview', {}, ['split']);
  const passing = useQuery('studio.passing', filtered ? {} : null, ['filters']).data;
  return (
    <AnswerContext value={answer}>
      <SplitContext value={answer.data?.split.length === length ? answer.data : undefined}>
        <PassingContext value={passing?.length === length ? passing : undefined}>{children}</PassingContext>
      </SplitContext>
    </AnswerContext>
  );
}

/** The latest split. A view draws in the `unassigned` colour until there is one. */
export function useSplit(): LiveSplit | undefined {
  return useContext(SplitContext);
}

export function useSplitAnswer(): Answer<LiveSplit> {
  const answer = useContext(AnswerContext);
  if (!answer) throw new Error('A view was drawn outside a document.');
  return answer;
}

/** 1 for each record that passes the filters, or undefined if there are no filters. */
export function usePassing(): Uint8Array | undefined {
  return useContext(PassingContext);
}
