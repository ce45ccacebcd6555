import { Button, Group } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { SourceFile } from '../../../app/dataset/dataset.ts';
import { sourcePaths, tellingNames } from '../../../app/dataset/several/names.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { useDocumentStore, useRecipePart } from '../../document/hooks.ts';
import { choosePaths } from '../../host/choosePath.ts';
import { act } from '../../host/connection.ts';
import { attempt } from '../../host/notices.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import classes from './data.module.css';
import { withFiles } from './withFiles.ts';

/** The files of the dataset, and the ways to add one or take one out. `sources` gives their sizes, once they are open. */
export function Files({ sources }: { sources?: SourceFile[] }): ReactElement {
  const store = useDocumentStore();
  const paths = sourcePaths(useRecipePart('source'));
  const names = tellingNames(paths);
  const lengths = new Map(sources?.map(({ path, length }) => [path, length]));
  const set = (changed: string[]): void => store.actions.replace(withFiles(store.getState().history.present, changed));

  async function add(): Promise<void> {
    const chosen = await choosePaths({ purpose: 'open-files', title: 'Add to the dataset' });
    if (chosen.length > 0) set([...new Set([...paths, ...(await act('studio.sources', { paths: chosen })).paths])]);
  }

  return (
    <div role="group" aria-label="Files">
      {paths.length > 1 && (
        <div className={classes.files}>
          {paths.map((path, i) => (
            <Group key={path} gap={6} wrap="nowrap">
              <span className="truncate" title={path}>
                {names[i]}
              </span>
              <span className="dimmed" style={{ marginLeft: 'auto' }}>
                {lengths.has(path) && formatCount(lengths.get(path) ?? 0)}
              </span>
              <IconButton
                label={`Leave out ${names[i]}`}
                icon={IconX}
                size="xs"
                onClick={() => set(paths.filter((other) => other !== path))}
              />
            </Group>
          ))}
        </div>
      )}
      <Button variant="subtle" size="compact-xs" px={4} ml={-4} onClick={() => attempt(add())}>
        Add files…
      </Button>
    </div>
  );
}
