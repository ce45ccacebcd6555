import * as z from 'zod';
import { noInput, recordList } from '../dataset/queries.ts';
import { defineQuery } from '../dataset/request.ts';
import { openingOf } from './opening.ts';
import { orderOf, passingOf, valuesOf } from './rows.ts';

export const studioQueries = {
  'studio.open': defineQuery(noInput, openingOf),

  'studio.passing': defineQuery(noInput, passingOf),

  'studio.order': defineQuery(
    z.strictObject({ column: z.string().optional(), descending: z.boolean().optional() }),
    (context, { column, descending }) => orderOf(context, column, descending),
  ),

  'studio.rows': defineQuery(
    z.strictObject({ records: recordList, columns: z.array(z.string()) }),
    (context, { records, columns }) => valuesOf(context, records, columns),
  ),
};

export const studioActions = {};
