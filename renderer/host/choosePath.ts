import { create } from 'zustand';
import type { PathDialog } from '../../app/document/protocol/messages.ts';
import { desktop } from './connection.ts';

export interface PathQuestion extends PathDialog {
  answer(paths: string[]): void;
}

/** What the window's own picker is asking. A browser's dialogs would show the wrong machine's disk. */
export const usePathQuestion = create<{ question?: PathQuestion }>(() => ({}));

/** Paths on the host's disk, or none if the user cancels. */
export function choosePaths(dialog: PathDialog): Promise<string[]> {
  if (desktop) return desktop.choose(dialog);
  usePathQuestion.getState().question?.answer([]);
  return new Promise((resolve) => {
    const answer = (paths: string[]): void => {
      usePathQuestion.setState({ question: undefined });
      resolve(paths);
    };
    usePathQuestion.setState({ question: { ...dialog, answer } });
  });
}

export async function choosePath(dialog: PathDialog): Promise<string | undefined> {
  return (await choosePaths(dialog)).at(0);
}
