// How every host words a label.
import { counted, listed } from '../../runtime/wording.ts';
import type { LabelSummary } from './codes.ts';

export const NO_LABELS = 'No column is a label, so there is no y.';

const CLASSES_SHOWN = 12;

/** "0 = Active and 1 = Inactive". */
export function formatCodes({ classes, values }: LabelSummary): string {
  if (!classes) return 'values as they are';
  if (values) return `${listed(values, CLASSES_SHOWN)}, as they are`;
  const numbered = classes.every((name, code) => name === String(code));
  const codes = numbered ? classes : classes.map((name, code) => `${code} = ${name.slice(0, 60)}`);
  return classes.length > CLASSES_SHOWN
    ? `${counted(classes.length, 'class', 'classes')}: ${listed(codes, 6)}`
    : listed(codes, CLASSES_SHOWN);
}

/** Of two classes, the one that a binary loss takes for positive. */
export function positiveOf({ classes }: LabelSummary): string | undefined {
  return classes?.length === 2 ? classes[1] : undefined;
}
