import { Button, Stack, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { counted, formatBytes, listed } from '../../../app/runtime/wording.ts';
import { leakageSentence, noVerdictSentence, verdictLines } from '../../../app/steps/audit/phrases.ts';
import type { Manifest } from '../../../app/steps/bundle/manifest.ts';
import type { Verification } from '../../../app/steps/bundle/reading/verify.ts';
import { firstFilled, loadingLines } from '../../../app/steps/bundle/shapes.ts';
import { Failure } from '../../document/controls/Message.tsx';
import { act } from '../../host/connection.ts';
import { Shapes, Sizes } from '../export/Shapes.tsx';
import { Snippet } from '../export/Snippet.tsx';
import { useWork } from '../export/useWork.ts';
import { WorkStatus } from '../export/WorkStatus.tsx';
import classes from './bundle.module.css';

function Part({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Stack gap={6} fz="xs">
      <h2 className="caption">{title}</h2>
      {children}
    </Stack>
  );
}

function Verdict({ ok, files, bytes, problems }: Verification): ReactElement {
  if (!ok) {
    const faults = problems.map(({ path, fault }) => `${path} is ${fault}`);
    return <Failure message={`${listed(faults)}. Copy the bundle again, or export it again.`} />;
  }
  return (
    <Text size="xs" c="var(--good)" role="status">
      Whole: {counted(files, 'file')} ({formatBytes(bytes)}) match their checksums.
    </Text>
  );
}

function Integrity({ path }: { path: string }): ReactElement {
  const work = useWork<Verification>();
  const { state } = work;
  return (
    <Part title="Integrity">
      {state.status !== 'running' && (
        <Button variant="default" onClick={() => work.start((options) => act('bundle.verify', { path }, options))}>
          Verify checksums
        </Button>
      )}
      <WorkStatus work={work} />
      {state.status === 'done' && <Verdict {...state.result} />}
    </Part>
  );
}

/** A manifest need not have a verdict beside its counts. */
function verdictOf({ verdict, leakage }: Manifest, sizes: Record<string, number>): string {
  if (verdict) return verdictLines(verdict).join(' ');
  if (!leakage) return 'Leakage was not measured.';
  const split = { names: Object.keys(sizes), sizes };
  return noVerdictSentence(split) ?? leakageSentence(leakage, split);
}

export function Summary({ path, manifest }: { path: string; manifest: Manifest }): ReactElement {
  const { source, generator, splits, dropped, tensors, labels, recipe } = manifest;
  const sizes = Object.fromEntries(Object.entries(splits).map(([name, { records }]) => [name, records]));
  return (
    <Stack component="aside" className={classes.summary} aria-label="Bundle" gap="md">
      <Part title="Source">
        <div>
          <b>{source.name}</b>, {counted(source.records, source.noun)}
          <div className="dimmed">Exported by {generator}</div>
        </div>
      </Part>
      <Part title="Split">
        <Sizes sizes={{ ...sizes, dropped }} />
        {verdictOf(manifest, sizes)}
      </Part>
      <Part title="Tensors">
        <Shapes tensors={tensors} />
        {labels.length > 0 && <div>y holds {listed(labels.map(({ name }) => name))}.</div>}
      </Part>
      <Integrity path={path} />
      <Snippet title="Load it in Python" lines={loadingLines(path, firstFilled(sizes), tensors)} />
      <Snippet title="Recipe" lines={[JSON.stringify(recipe, undefined, 2)]} />
    </Stack>
  );
}
