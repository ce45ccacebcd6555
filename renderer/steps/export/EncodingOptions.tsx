import { Checkbox, NativeSelect, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Format } from '../../../app/steps/bundle/destination/destination.ts';
import { RecipeOptions } from '../../document/controls/RecipeOptions.tsx';
import { useActions, useDescription, useRecipe } from '../../document/hooks.ts';
import { useKindView } from '../../document/kindView.ts';

const formats: { value: Format; label: string }[] = [
  { value: 'bundle', label: 'Bundle of tensors' },
  { value: 'native', label: "A file for each split, in the source's format" },
  { value: 'h5ad', label: 'One h5ad file, with the split in obs' },
];

export function EncodingOptions(): ReactElement {
  const recipe = useRecipe();
  const description = useDescription();
  const view = useKindView();
  const { edit } = useActions();
  const { format = 'bundle', audit = false } = recipe.encoding;
  return (
    <Stack gap={8}>
      <NativeSelect
        label="Format"
        data={formats.filter(({ value }) => view.writes.includes(value) || value === format)}
        value={format}
        onChange={({ target: { value } }) =>
          edit('encoding', { format: value === 'bundle' ? undefined : (value as Format) })
        }
      />
      {format === 'bundle' && (
        <>
          <RecipeOptions
            section="encoding"
            options={[...view.encodingOptions(recipe, description), { name: 'shardRecords', placeholder: 'automatic' }]}
          />
          <Checkbox
            label="Measure leakage for the dataset card"
            checked={audit}
            onChange={({ target }) => edit('encoding', { audit: target.checked || undefined })}
          />
        </>
      )}
    </Stack>
  );
}
