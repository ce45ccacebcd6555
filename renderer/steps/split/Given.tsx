import { Group, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { splitsGuessed } from '../../../app/steps/split/fileSplits.ts';
import { foldNames, THREE_WAY } from '../../../app/steps/split/problem/targets.ts';
import { useActions, useDescription, useRecipePart } from '../../document/hooks.ts';
import { labelOf, optionNamed } from '../../document/options.ts';
import { OptionField, type OptionFieldProps } from '../../widgets/controls/OptionField.tsx';
import classes from './split.module.css';

const MOST_FOLDS_OFFERED = 10;

/** Where the user's own split is: in the files, a column or a table. Choosing one lets go of the files', or the others. */
export function Given(): ReactElement {
  const { sources, columns } = useDescription();
  const split = useRecipePart('split');
  const { edit } = useActions();
  const field = (name: 'splitColumn' | 'assignment', shown: Partial<OptionFieldProps>): ReactElement => (
    <OptionField
      {...{ name, schema: optionNamed(name), label: labelOf(name), value: split[name], ...shown }}
      onChange={(value) => edit('split', { [name]: value, fileSplits: undefined })}
    />
  );
  const several = sources.length > 1;
  return (
    <>
      {several && <FileSplits />}
      {field('splitColumn', {
        ...(several && { label: 'Or a split column' }),
        choices: columns.map(({ name }) => name),
        placeholder: 'none',
      })}
      {field('assignment', { label: 'Or a split table' })}
    </>
  );
}

function FileSplits(): ReactElement {
  const description = useDescription();
  const { sources } = description;
  const split = useRecipePart('split');
  const { edit } = useActions();
  const chosen = split.fileSplits ?? splitsGuessed(description, split).fileSplits ?? [];
  const offered = [...THREE_WAY, 'dropped', ...foldNames(Math.min(sources.length, MOST_FOLDS_OFFERED))];
  const choose = (file: number, part: string): void =>
    edit('split', {
      fileSplits: sources.map((_, other) => (other === file ? part : (chosen.at(other) ?? 'train'))),
      splitColumn: undefined,
      assignment: undefined,
    });
  return (
    <div role="group" aria-label="The split of each file" className={classes.files}>
      {sources.map(({ name }, file) => (
        <Group key={name} gap={6} wrap="nowrap">
          <span className="truncate" style={{ flex: 1 }} title={name}>
            {name}
          </span>
          <NativeSelect
            aria-label={`Split of ${name}`}
            data={[...new Set([...offered, chosen.at(file) ?? ''])]}
            value={chosen.at(file) ?? ''}
            onChange={({ target }) => choose(file, target.value)}
          />
        </Group>
      ))}
    </div>
  );
}
