import { create } from 'zustand';

interface Question<Choice extends string = string> {
  title: string;
  message: string;
  /** The buttons besides Cancel. The last is the usual one. */
  choices: Choice[];
}

export const useConfirmation = create<{ question?: Question & { answer(choice?: string): void } }>(() => ({}));

/** The user's choice, unless they cancel. */
export function offer<Choice extends string>(question: Question<Choice>): Promise<Choice | undefined> {
  useConfirmation.getState().question?.answer();
  return new Promise((resolve) => {
    const answer = (choice?: string): void => {
      useConfirmation.setState({ question: undefined });
      resolve(question.choices.find((one) => one === choice));
    };
    useConfirmation.setState({ question: { ...question, answer } });
  });
}

/** `action` is the button that says yes. */
export async function confirm({ action, ...words }: Omit<Question, 'choices'> & { action: string }): Promise<boolean> {
  return (await offer({ ...words, choices: [action] })) !== undefined;
}
