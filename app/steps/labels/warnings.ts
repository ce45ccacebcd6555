// What may be wrong with labels that were read rightly.
import { asCategories } from '../../dataset/column.ts';
import { wordsOf } from '../../dataset/columnNames.ts';
import { columnOf } from '../../dataset/queries.ts';
import { listed } from '../../runtime/wording.ts';
import { valueOf } from './codes.ts';
import { chosenFor, idleWarnings, type Label } from './label.ts';
import type { LabelContext } from './options.ts';

/** Codes go by the alphabet, where "Active" is before "Inactive" and "Binder" before "Non-binder". */
function reversed(context: LabelContext, { name, column }: Label): string[] {
  if (column.type !== 'category' || chosenFor(context, context.recipe.encoding.positive, name)) return [];
  const [first, ...others] = column.categories.slice(0, 5).map((text) => text.toLowerCase().replace(/[\s_-]/g, ''));
  if (!others.some((other) => ['in', 'non', 'not', 'un', 'no'].some((prefix) => other === prefix + first))) return [];
  return [`In "${name}", ${column.categories[0]} is 0. To make it 1, choose it with --positive.`];
}

/** ChEMBL and PubChem put every kind of measurement in one column, with its type and its unit in others. */
async function mixed(context: LabelContext, label: Label, kept: Uint32Array): Promise<string[]> {
  if (label.task !== 'regression') return [];
  const stem = wordsOf(label.name).replace(/ ?value$/, '');
  const siblings = ['units', 'unit', ...(stem === wordsOf(label.name) ? [] : ['type'])];
  const warnings = [];
  for (const { name } of context.dataset.columns) {
    if (!siblings.some((word) => wordsOf(name) === `${stem} ${word}`.trim())) continue;
    const { codes, categories } = asCategories(await columnOf(context, name));
    const present = new Set(kept.filter((record) => !Number.isNaN(valueOf(label, record))).map((one) => codes[one]));
    const found = categories.filter((_, code) => present.has(code));
    if (found.length > 1)
      warnings.push(`"${label.name}" mixes ${listed(found, 4)}. Keep one with a filter on "${name}".`);
  }
  return warnings;
}

function unknown(label: Label, kept: Uint32Array): string[] {
  const known = kept.some((record) => !Number.isNaN(valueOf(label, record)));
  return known ? [] : [`"${label.name}" is missing for every record that is kept.`];
}

/** `labels` are as `codedLabels` gives them. */
export async function labelWarnings(context: LabelContext, labels: Label[], kept: Uint32Array): Promise<string[]> {
  const warnings = idleWarnings(
    context,
    'positive',
    labels.map(({ name }) => name),
  );
  for (const label of labels) {
    if (label.warning) warnings.push(label.warning);
    warnings.push(...reversed(context, label), ...(await mixed(context, label, kept)), ...unknown(label, kept));
  }
  return warnings;
}
