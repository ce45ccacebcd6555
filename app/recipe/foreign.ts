import type { Description } from '../dataset/dataset.ts';
import { UsageError } from '../runtime/errors.ts';
import { flagOf } from './flags.ts';
import { kindOptions, type Recipe, sections, sharedOptions } from './schema.ts';

/** An option that belongs to another kind is refused, since ignoring it would give a result that was not asked for. */
export function checkOptionsApply(recipe: Recipe, { kind, name }: Description): void {
  for (const section of sections) {
    for (const [key, value] of Object.entries(recipe[section])) {
      if (value === undefined || key in sharedOptions[section] || key in kindOptions[kind][section]) continue;
      throw new UsageError(`${flagOf(key)} does not apply to ${name}, which holds ${kind}.`, 'Leave it out.');
    }
  }
}
