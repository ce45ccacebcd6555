import { create } from 'zustand';

interface Question {
  title: string;
  message: string;
  /** The button that says yes. */
  action: string;
}

export const useConfirmation = create<{ question?: Question & { answer(yes: boolean): void } }>(() => ({}));

export function confirm(question: Question): Promise<boolean> {
  useConfirmation.getState().question?.answer(false);
  return new Promise((resolve) => {
    const answer = (yes: boolean): void => {
      useConfirmation.setState({ question: undefined });
      resolve(yes);
    };
    useConfirmation.setState({ question: { ...question, answer } });
  });
}
