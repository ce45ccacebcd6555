import { Button, Checkbox, Group, NumberInput, Stack, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactElement, useState } from 'react';
import { DEFAULT_TASKS, MOST_TASKS } from '../../../app/steps/bundle/cluster/limits.ts';
import { Await, Failure } from '../../document/controls/Message.tsx';
import { useDescription, useRecipe } from '../../document/hooks.ts';
import { useAsk, useQuery } from '../../document/useQuery.ts';
import { choosePath } from '../../host/choosePath.ts';
import { useHost } from '../../host/connection.ts';
import { attempt } from '../../host/notices.ts';
import { useAction } from '../../host/useAnswer.ts';
import { suggestedPath } from './destination.ts';
import { EncodingOptions } from './EncodingOptions.tsx';
import { Estimate } from './Estimate.tsx';
import classes from './export.module.css';
import type { Outcome } from './Finished.tsx';
import { Labels } from './Labels.tsx';
import type { Work } from './useWork.ts';
import { WorkStatus } from './WorkStatus.tsx';

const TYPING_MS = 200;

export function ExportForm({ work }: { work: Work<Outcome> }): ReactElement {
  const { source, encoding } = useRecipe();
  const { members } = useDescription();
  const home = useHost((host) => host.folder);
  const ask = useAsk(['split', 'encoding']);
  const estimate = useQuery('bundle.estimate', {}, ['split', 'encoding']);
  const [chosen, setChosen] = useState<string>();
  const [onCluster, setOnCluster] = useState(false);
  const [tasks, setTasks] = useState(DEFAULT_TASKS);
  /** Consent is to replace one path, and does not pass to the next that is typed. */
  const [replacing, setReplacing] = useState<string>();

  const format = encoding.format ?? 'bundle';
  const product = format === 'bundle' && onCluster ? 'workflow' : format;
  const out = chosen ?? suggestedPath(source.path, home, product);
  const [settled] = useDebouncedValue(out, TYPING_MS);
  const place = useAction('bundle.place', settled ? { path: settled } : null);
  const running = work.state.status === 'running';

  const blocked = place.data?.taken && replacing !== out && product !== 'workflow';
  const ready = ask && out !== '' && estimate.error === undefined && !blocked;

  function start(): void {
    if (!ask) return;
    const target = { out, force: replacing === out };
    work.start((options) =>
      product === 'workflow'
        ? ask('bundle.workflow', { ...target, tasks }, options)
        : ask('bundle.export', target, options),
    );
  }

  async function browse(): Promise<void> {
    const path = await choosePath({ purpose: 'save', title: 'Export to', suggestion: out });
    if (path) setChosen(path);
  }

  return (
    <Stack gap="sm">
      <fieldset className={classes.form} disabled={running}>
        <EncodingOptions />
        <section className={classes.estimate} aria-label="What will be written" aria-busy={estimate.loading}>
          <Await answer={estimate}>
            {(data) => <Estimate estimate={data} free={product === 'workflow' ? undefined : place.data?.free} />}
          </Await>
        </section>
        {format === 'bundle' && !members && <Labels />}
        <Group className={classes.wide} gap="xs" align="end">
          <TextInput
            flex={1}
            label="Destination"
            value={out}
            error={place.error !== undefined}
            spellCheck={false}
            onChange={({ target }) => setChosen(target.value)}
          />
          <Button variant="default" onClick={() => attempt(browse())}>
            Choose…
          </Button>
        </Group>
      </fieldset>
      {place.error !== undefined && <Failure message={place.error} />}
      <WorkStatus work={work} />
      {!running && (
        <Group gap="sm">
          {format === 'bundle' && (
            <Checkbox
              label="On a cluster, with Snakemake"
              checked={onCluster}
              onChange={({ target }) => setOnCluster(target.checked)}
            />
          )}
          {product === 'workflow' && (
            <NumberInput
              aria-label="Tasks"
              w={110}
              suffix=" tasks"
              {...{ min: 1, max: MOST_TASKS, allowDecimal: false, value: tasks }}
              onChange={(value) => setTasks(Number(value) || 1)}
            />
          )}
          <Group gap="sm" ml="auto">
            {place.data?.taken && (
              <Checkbox
                label="Replace the earlier export"
                checked={replacing === out}
                onChange={({ target }) => setReplacing(target.checked ? out : undefined)}
              />
            )}
            <Button onClick={start} disabled={!ready} data-autofocus>
              {product === 'workflow' ? 'Write workflow' : 'Export'}
            </Button>
          </Group>
        </Group>
      )}
    </Stack>
  );
}
