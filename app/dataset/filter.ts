import * as z from 'zod';
import { InputError } from '../runtime/errors.ts';
import { asCategories, type Column } from './column.ts';
import { columnName } from './options.ts';

/** Keeps the records whose value is in a closed range, or in a list (where null is a missing value). */
export const filterSchema = z.union([
  z.strictObject({ column: columnName, values: z.array(z.string().nullable()) }),
  z.strictObject({ column: columnName, min: z.number().optional(), max: z.number().optional() }),
]);

export type Filter = z.infer<typeof filterSchema>;

/** Whether each record passes: 1 or 0. */
export function passes(filter: Filter, column: Column): Uint8Array {
  if ('values' in filter) {
    const { codes, categories } = asCategories(column);
    const wanted = new Set(filter.values);
    const keeps = [null, ...categories].map((value) => Number(wanted.has(value)));
    return new Uint8Array(codes.length).map((_, row) => keeps[codes[row] + 1]);
  }
  if (column.type !== 'number') {
    throw new InputError(`The column "${filter.column}" does not hold numbers.`, 'Filter it by a list of values.');
  }
  const { min = -Infinity, max = Infinity } = filter;
  const { values } = column;
  return new Uint8Array(values.length).map((_, row) => Number(values[row] >= min && values[row] <= max));
}
