import type { Kind } from '../dataset/kind.ts';
import { type Section, sections } from '../dataset/options.ts';
import { flagOf } from '../dataset/optionText.ts';
import { UsageError } from '../runtime/errors.ts';
import { sharedOptions } from './compose.ts';
import type { Recipe } from './schema.ts';

const shared = sharedOptions([]);

/** The options among `given` that belong only to other kinds. */
export function foreignOptions({ options }: Kind, section: Section, given: object): string[] {
  return Object.entries(given)
    .filter(([key, value]) => value !== undefined && !(key in shared[section] || key in options[section]))
    .map(([key]) => key);
}

/** An option that belongs to another kind is refused, since ignoring it would give a result that was not asked for. */
export function checkOptionsApply(recipe: Recipe, kind: Kind, file: string): void {
  const [key] = sections.flatMap((section) => foreignOptions(kind, section, recipe[section]));
  if (key) throw new UsageError(`${flagOf(key)} does not apply to ${file}, which holds ${kind.name}.`, 'Leave it out.');
}
