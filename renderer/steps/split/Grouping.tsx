import { MultiSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { SplitOptions } from '../../../app/recipe/schema.ts';
import { isScreen } from '../../../app/steps/neighbours/options.ts';
import { jointName, namesIn } from '../../../app/steps/split/problem/jointColumn.ts';
import { RecipeOptions } from '../../document/controls/RecipeOptions.tsx';
import { useActions, useDescription, useRecipePart } from '../../document/hooks.ts';
import { useKindView } from '../../document/kindView.ts';
import { labelOf, optionNamed } from '../../document/options.ts';
import { OptionField, type OptionFieldProps } from '../../widgets/controls/OptionField.tsx';

/** The column whose groups stay whole, those within which its values count, and what a screen's values mean. */
export function Grouping(shown: Pick<OptionFieldProps, 'label' | 'placeholder'>): ReactElement {
  const description = useDescription();
  const split = useRecipePart('split');
  const { neighbours } = useKindView();
  const { edit } = useActions();
  const columns = description.columns.map(({ name }) => name);
  const { groupBy } = split;
  const names = typeof groupBy === 'string' ? namesIn(description, groupBy) : [];
  const [within, own] = [names.slice(0, -1), names.at(-1)];
  // Controls and combinations are values of the column that is left.
  const set = (next: SplitOptions['groupBy']): void =>
    edit('split', { groupBy: next, controls: undefined, combinations: undefined });
  function choose(value: SplitOptions['groupBy']): void {
    if (typeof value === 'string') set(jointName([...within.filter((name) => name !== value), value]));
    else set(value && typeof groupBy === 'string' ? [groupBy] : value);
  }

  return (
    <>
      <OptionField
        {...{ name: 'groupBy', schema: optionNamed('groupBy'), label: labelOf('groupBy'), ...shown }}
        choices={columns}
        value={own ?? groupBy}
        onChange={(value) => choose(value as SplitOptions['groupBy'])}
      />
      {own !== undefined && !isScreen(split) && (
        <MultiSelect
          label="Within each"
          title="The same value in another study or file is then another group"
          placeholder={within.length === 0 ? 'the whole dataset' : undefined}
          data={[...new Set([...columns, ...within])].filter((name) => name !== own)}
          value={within}
          onChange={(outer) => set(jointName([...outer, own]))}
          limit={200}
          searchable
        />
      )}
      {((neighbours === 'groups' && names.length === 1) || isScreen(split)) && (
        <RecipeOptions
          section="split"
          options={[
            { name: 'controls', placeholder: 'none, or such as ctrl' },
            { name: 'combinations', placeholder: 'none, or such as +' },
          ]}
        />
      )}
    </>
  );
}
