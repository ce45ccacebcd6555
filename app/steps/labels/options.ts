import * as z from 'zod';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { type Chosen, columnName } from '../../dataset/options.ts';
import type { TableOptions } from '../../formats/table/options.ts';

/** `classification` gives codes from 0. With `classification-as-is`, classes that are numbers keep their values. */
const taskNames = ['classification', 'regression', 'classification-as-is'] as const;

export type Task = (typeof taskNames)[number];

export const labelOptions = {
  labels: z.array(columnName).optional().describe('the columns that become y'),
  tasks: z
    .record(columnName, z.enum(taskNames))
    .optional()
    .describe('overrule the guess for a label, as NAME=classification (codes from 0) or NAME=regression')
    .meta({ label: 'Task' }),
  positive: z
    .record(columnName, z.string().min(1))
    .optional()
    .describe('make one class of a label 1 and the others 0, as NAME=CLASS')
    .meta({ label: 'Positive class' }),
};

type LabelOptions = Chosen<typeof labelOptions>;

export interface LabelRecipe {
  source: Pick<TableOptions, 'bounds'>;
  encoding: LabelOptions;
}

export type LabelContext = Context<Dataset, LabelRecipe>;

/** What a split and its audit heed of the encoding. */
export function labelsPart({ labels, tasks }: LabelOptions): LabelOptions {
  return { labels, tasks };
}
