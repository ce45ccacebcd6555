import { Group, RangeSlider, SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import * as z from 'zod';
import { sentenceOf } from '../../../app/runtime/wording.ts';
import { THREE_WAY } from '../../../app/steps/split/problem/targets.ts';
import { RecipeOptions } from '../../document/controls/RecipeOptions.tsx';
import { useActions, useRecipePart } from '../../document/hooks.ts';
import { OptionField } from '../../widgets/controls/OptionField.tsx';
import { fractionsOf, percentsOf, withPercent } from './settings.ts';

const FIRST_FOLDS = 5;
const percentSchema = z.number().min(0).max(100).optional();

/** How many splits there are, and how large. */
export function Fractions(): ReactElement {
  const split = useRecipePart('split');
  const { edit } = useActions();
  const percents = percentsOf(split);
  const ends: [number, number] = [percents[0], percents[0] + percents[1]];
  const set = (next: number[]): void => edit('split', { fractions: fractionsOf(next) });
  const colours = `var(--train) ${ends[0]}%, var(--valid) 0 ${ends[1]}%, var(--test) 0`;

  return (
    <>
      <SegmentedControl
        aria-label="Parts"
        fullWidth
        withItemsBorders={false}
        transitionDuration={0}
        data={['Train, valid, test', 'Folds']}
        value={split.folds ? 'Folds' : 'Train, valid, test'}
        onChange={(parts) =>
          edit('split', { fractions: undefined, folds: parts === 'Folds' ? FIRST_FOLDS : undefined })
        }
      />
      {split.folds ? (
        <RecipeOptions section="split" options={['folds']} />
      ) : (
        <>
          <RangeSlider
            size="sm"
            color="gray"
            minRange={0}
            label={null}
            thumbFromLabel="End of train"
            thumbToLabel="Start of test"
            value={ends}
            onChange={([train, kept]) => set([train, kept - train, 100 - kept])}
            styles={{
              bar: { display: 'none' },
              track: { '--slider-track-bg': 'transparent', background: `linear-gradient(to right, ${colours})` },
            }}
          />
          <Group grow gap={6} align="start" mt={-4}>
            {THREE_WAY.map((name, part) => (
              <OptionField
                key={name}
                name={name}
                label={`${sentenceOf(name)} %`}
                schema={percentSchema}
                value={percents[part]}
                onChange={(value) => set(withPercent(percents, part, percentSchema.parse(value) ?? 0))}
              />
            ))}
          </Group>
        </>
      )}
    </>
  );
}
