import * as z from 'zod';
import { noInput } from '../dataset/queries.ts';
import { defineQuery } from '../dataset/request.ts';
import { InputError } from '../runtime/errors.ts';
import type { Audit, Neighbourhood, PriceCurve } from './audit/findings.ts';
import { splitOf, type SplitSummary, summaryOf } from './split.ts';

export interface SplitPreview extends SplitSummary {
  /** For each record an index into `names`, or DROPPED. */
  split: Uint8Array;
}

const pending = (): never => {
  throw new InputError('This version cannot audit a split.');
};

export const splitQueries = {
  'split.preview': defineQuery(noInput, async (context): Promise<SplitPreview> => {
    const split = await splitOf(context);
    return { ...summaryOf(split), split: split.split };
  }),

  'split.audit': defineQuery(noInput, async (): Promise<Audit> => pending()),

  'split.price': defineQuery(noInput, async (): Promise<PriceCurve> => pending()),

  'split.neighbours': defineQuery(
    z.strictObject({ record: z.int().min(0), count: z.int().min(1).max(100).default(10) }),
    async (): Promise<Neighbourhood> => pending(),
  ),
};
