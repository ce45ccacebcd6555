import { noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { codedLabels, type LabelSummary, summaryOfLabel } from './codes.ts';
import { labelsNamed, labelsOf } from './label.ts';
import type { LabelContext, Task } from './options.ts';

/** A label as `y` will hold it, and what else could be chosen. */
export interface LabelChoices {
  summary: LabelSummary;
  task: Task;
  /** Its classes before one is made positive. */
  classes: string[];
}

export const labelQueries = {
  'labels.describe': defineQuery(noInput, async (context: LabelContext): Promise<LabelChoices[]> => {
    const [plain, coded] = await Promise.all([labelsNamed(context, labelsOf(context)), codedLabels(context)]);
    return plain.map((label, i) => ({
      summary: summaryOfLabel(coded[i]),
      task: label.task,
      classes: summaryOfLabel(label).classes ?? [],
    }));
  }),
};
