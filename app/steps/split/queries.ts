import { noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import type { SplitContext } from './options.ts';
import { checkedOutput, outputSchema } from './output.ts';
import { splitOf, type SplitSummary, summaryOf } from './split.ts';
import { SPLIT_TABLE, writeSplitTable } from './table/write.ts';

export interface SplitPreview extends SplitSummary {
  /** For each record an index into `names`, or DROPPED. */
  split: Uint8Array;
}

export const splitQueries = {
  'split.preview': defineQuery(noInput, async (context: SplitContext): Promise<SplitPreview> => {
    const split = await splitOf(context);
    return { ...summaryOf(split), split: split.split };
  }),

  'split.writeTable': defineQuery(outputSchema, async (context: SplitContext, given): Promise<SplitSummary> => {
    const output = await checkedOutput(context, given, SPLIT_TABLE);
    const split = await splitOf(context);
    await writeSplitTable(context, split, output.out, output);
    return summaryOf(split);
  }),
};
