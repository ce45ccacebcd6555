import { Group, NativeSelect } from '@mantine/core';
import { IconDice5 } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { DEFAULT_SEED, type Method, methodOf } from '../../app/split/options.ts';
import { Disclosure } from '../controls/Disclosure.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { RecipeOptions, type Shown } from '../controls/RecipeOptions.tsx';
import { Section } from '../controls/Section.tsx';
import { useActions, useDescription, useRecipe } from '../document/hooks.ts';
import { useSplit } from '../document/live.tsx';
import { kindViews } from '../kinds.ts';
import { useAudit } from './audit.tsx';
import { Fractions } from './Fractions.tsx';
import { methodNames, switchTo } from './settings.ts';

const needs: Partial<Record<Method, Shown<'split'>[]>> = {
  group: ['groupBy'],
  ordered: [
    { name: 'orderBy', placeholder: 'file order' },
    { name: 'dateOrder', placeholder: 'as the dates show' },
  ],
  column: [
    { name: 'splitColumn', placeholder: 'none' },
    { name: 'assignment', label: 'Or a split table' },
  ],
};

const keyOf = (option: Shown<'split'>): string => (typeof option === 'string' ? option : option.name);

export function Controls(): ReactElement {
  const description = useDescription();
  const recipe = useRecipe();
  const { edit } = useActions();
  const [more, setMore] = useState(false);
  const view = kindViews[description.kind];
  const method = methodOf(recipe.split);
  const [split, audit] = [useSplit(), useAudit().data];
  const threshold = split?.threshold ?? audit?.leakage.threshold ?? undefined;
  const seeded = method !== 'ordered' && method !== 'column';

  const main = [...(needs[method] ?? [])];
  const balanced = split?.labels.filter((label) => label.balanced).map(({ name }) => name) ?? [];
  const stratify = { name: 'stratify', label: 'Balance labels', placeholder: balanced.join(', ') || 'none' } as const;
  const cutoff = { name: 'threshold', placeholder: threshold?.toString() } as const;
  const others = [...view.splitOptions(recipe, description)];
  if (method === 'similarity') others.push({ name: 'groupBy', label: 'Also keep whole', placeholder: 'no groups' });
  if (seeded) (method === 'stratified' ? main : others).unshift(stratify);
  if (
    threshold !== undefined ||
    recipe.split.threshold !== undefined ||
    ['sequences', 'molecules'].includes(description.kind)
  ) {
    (method === 'similarity' || method === 'butina' ? main : others).unshift(cutoff);
  }
  const rest = others.filter((option, i) => ![...main, ...others.slice(0, i)].map(keyOf).includes(keyOf(option)));

  return (
    <Section title="Split">
      <Group gap={6} wrap="nowrap" align="start">
        <NativeSelect
          label="Method"
          flex={1}
          data={[...new Set([...view.methods, method])].map((value) => ({ value, label: methodNames[value] }))}
          value={method}
          onChange={({ target }) => edit('split', switchTo(target.value as Method, recipe.split, description))}
        />
        {seeded && (
          <>
            <div style={{ width: 60 }}>
              <RecipeOptions section="split" options={['seed']} />
            </div>
            <div style={{ marginTop: 23, marginLeft: -2 }}>
              <IconButton
                label="Next seed"
                icon={IconDice5}
                onClick={() => edit('split', { seed: (recipe.split.seed ?? DEFAULT_SEED) + 1 })}
              />
            </div>
          </>
        )}
      </Group>
      <RecipeOptions section="split" options={main} />
      {method !== 'column' && <Fractions />}
      {rest.length > 0 && (
        <Disclosure open={more} onToggle={setMore}>
          More options
        </Disclosure>
      )}
      {more && <RecipeOptions section="split" options={rest} />}
    </Section>
  );
}
