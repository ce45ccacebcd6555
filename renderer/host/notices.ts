import { create } from 'zustand';
import { Cancelled, messageOf } from '../../app/runtime/errors.ts';

export interface Notice {
  message: string;
  /** `done` goes away by itself. The others stay until they are dismissed. */
  tone: 'done' | 'warning' | 'error';
}

const DONE_MS = 4000;
const MOST_SHOWN = 4;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function notify(message: string, tone: Notice['tone'] = 'done'): void {
  const notice = { message, tone };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.message !== message), notice].slice(-MOST_SHOWN),
  }));
  if (tone === 'done') setTimeout(() => dismiss(notice), DONE_MS);
}

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

/** Lets work that the user started go on in the background, and tells them if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!(error instanceof Cancelled)) notify(messageOf(error), 'error');
  });
}
