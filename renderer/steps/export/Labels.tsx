import { MultiSelect, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Task } from '../../../app/steps/labels/options.ts';
import { formatCodes, NO_LABELS } from '../../../app/steps/labels/phrases.ts';
import type { LabelChoices } from '../../../app/steps/labels/queries.ts';
import { useActions, useDescription, useRecipePart } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import classes from './export.module.css';

const taskNames: Record<Task, string> = {
  classification: 'classes, from 0',
  'classification-as-is': 'classes, as they are',
  regression: 'a measurement',
};

/** More classes than this make no list to choose from. */
const MOST_CHOICES = 200;

/** The entries of an option that pass, or undefined if none does. */
function entriesOf<T>(option: Record<string, T | undefined> = {}, passes: (name: string) => boolean = () => true) {
  const entries = Object.entries(option).filter((entry): entry is [string, T] => !!entry[1] && passes(entry[0]));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function LabelRow({ name, found }: { name: string; found: LabelChoices | undefined }): ReactElement {
  const { tasks, positive } = useRecipePart('encoding');
  const { edit } = useActions();
  const numeric = useDescription().columns.some((column) => column.name === name && column.type === 'number');
  const chosen = new Map(Object.entries(positive ?? {})).get(name) ?? '';
  const task = new Map(Object.entries(tasks ?? {})).get(name) ?? found?.task ?? '';
  const codes = found ? formatCodes(found.summary) : '';
  const choices = new Set([...(found?.classes.slice(0, MOST_CHOICES) ?? []), chosen].filter(Boolean));
  return (
    <tr>
      <th scope="row" className="truncate" title={name}>
        {name}
      </th>
      <td>
        <NativeSelect
          aria-label={`Task of ${name}`}
          data={Object.entries(taskNames)
            .filter(([value]) => numeric || value !== 'classification-as-is')
            .map(([value, label]) => ({ value, label }))}
          value={task}
          onChange={({ target }) =>
            edit('encoding', {
              tasks: { ...tasks, [name]: target.value as Task },
              positive: entriesOf(positive, (other) => other !== name),
            })
          }
        />
      </td>
      <td>
        {choices.size > 0 && (
          <NativeSelect
            aria-label={`Positive class of ${name}`}
            data={[{ value: '', label: 'not chosen' }, ...choices]}
            value={chosen}
            onChange={({ target }) => edit('encoding', { positive: entriesOf({ ...positive, [name]: target.value }) })}
          />
        )}
      </td>
      <td className="truncate" title={codes}>
        {codes}
      </td>
    </tr>
  );
}

/** The columns of y, each with its task and its codes, to check and change before they are written. */
export function Labels(): ReactElement {
  const description = useDescription();
  const { labels = description.labels, tasks, positive } = useRecipePart('encoding');
  const { edit } = useActions();
  const described = useQuery('labels.describe', {}, ['encoding']).data;

  function choose(chosen: string[]): void {
    const stays = (name: string): boolean => chosen.includes(name);
    edit('encoding', { labels: chosen, tasks: entriesOf(tasks, stays), positive: entriesOf(positive, stays) });
  }

  return (
    <div className={classes.wide}>
      <MultiSelect
        label="Labels (y)"
        placeholder={labels.length === 0 ? NO_LABELS : undefined}
        data={[...new Set([...description.columns.map(({ name }) => name), ...labels])]}
        value={labels}
        onChange={choose}
        classNames={{ pillsList: classes.chosen }}
        limit={200}
        searchable
      />
      {labels.length > 0 && (
        <div className={classes.labels}>
          <table className={classes.shapes}>
            <thead>
              <tr>
                {['label', 'task', 'positive class', 'in y'].map((title) => (
                  <th key={title}>{title}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {labels.map((name) => (
                <LabelRow key={name} name={name} found={described?.find(({ summary }) => summary.name === name)} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}
