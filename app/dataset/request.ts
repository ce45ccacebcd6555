import type * as z from 'zod';
import type { Job } from '../runtime/job.ts';
import type { Basis, Context } from './kind.ts';

/** Something that a host can ask about a recipe. Inputs are JSON; outputs may also hold typed arrays. */
export interface Query<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  answer(context: Context, input: z.output<Input>): Promise<Output>;
  /** Starts work that `answer` will need and that does not wait for the file to open. `answer` meets its failures. */
  prepare?(recipe: Basis, job: Job): Promise<unknown>;
}

/** Something that a host can ask with no file open. */
export interface Action<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  /** `admit` throws for a path that the host may not show. It has passed those in `input` already. */
  perform(input: z.output<Input>, job: Job, admit?: (path: string) => unknown): Promise<Output>;
}

/** A query named `KIND.something` is only ever asked of that kind, so `answer` may take that kind's context. */
export function defineQuery<Input extends z.ZodType, Output, C extends Context = Context>(
  input: Input,
  answer: (context: C, input: z.output<Input>) => Promise<Output>,
): Query<Input, Output> {
  return { input, answer: (context, value) => answer(context as C, value) };
}

export function defineAction<Input extends z.ZodType, Output>(
  input: Input,
  perform: Action<Input, Output>['perform'],
): Action<Input, Output> {
  return { input, perform };
}
