import type * as z from 'zod';
import { InputError } from './errors.ts';

/** `value` as the schema's type, or an error that names its first fault. `what` starts the sentence: "recipe.json". */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, what: string): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  const place = path.length > 0 ? ` at ${path.join('.')}` : '';
  throw new InputError(`${what} is not valid${place}: ${message.replace(/^Invalid input: /, '')}.`);
}
