import type { Description } from '../../app/dataset/dataset.ts';
import type { SourceOptions } from '../../app/recipe/schema.ts';
import type { Shown } from '../document/controls/RecipeOptions.tsx';

/** The side table and, once there is one, the column that it is joined on, which is none of the dataset's. */
export function sideOptions(source: SourceOptions, facts: Description['facts']): Shown<'source'>[] {
  const column = {
    name: 'sideColumn',
    choices: undefined,
    placeholder: String(facts.sideColumn ?? 'the ids'),
  } as const;
  return ['sideTable', ...(source.sideTable || source.sideColumn ? [column] : [])];
}
