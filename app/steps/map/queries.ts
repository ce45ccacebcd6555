import * as z from 'zod';
import { noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { mapSampleOf } from './sample.ts';
import { embedOnWasm } from './wasm.ts';

/** Features go to the window in pages, so that taking one in does not hold up its thread. */
const PAGE_VALUES = 2 ** 20;

export const mapQueries = {
  'map.sample': defineQuery(noInput, async (context) => {
    const { rows, readable, dimensions, description, values } = await mapSampleOf(context);
    return { rows: rows.slice(), readable, dimensions, description, pages: Math.ceil(values.length / PAGE_VALUES) };
  }),

  'map.features': defineQuery(z.strictObject({ page: z.int().min(0) }), async (context, { page }) => {
    const { values } = await mapSampleOf(context);
    return values.slice(page * PAGE_VALUES, (page + 1) * PAGE_VALUES);
  }),

  'map.embed': defineQuery(noInput, async (context) => {
    const { values, dimensions } = await mapSampleOf(context);
    return context.job.run(embedOnWasm({ values, dimensions }));
  }),
};
