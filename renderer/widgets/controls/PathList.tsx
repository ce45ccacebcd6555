import { Button, Group, Input } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { tellingNames } from '../../../app/dataset/several/names.ts';
import { choosePaths } from '../../host/choosePath.ts';
import { attempt } from '../../host/notices.ts';
import { IconButton } from './IconButton.tsx';

interface PathListProps {
  label: string;
  title: string;
  paths?: string[];
  onChange(paths: string[] | undefined): void;
}

/** `paths`, and after them any others that the user chooses. */
export async function withChosen(title: string, paths: string[] = []): Promise<string[] | undefined> {
  const all = new Set([...paths, ...(await choosePaths({ purpose: 'open-files', title }))]);
  return all.size > 0 ? [...all] : undefined;
}

export function PathList({ label, title, paths = [], onChange }: PathListProps): ReactElement {
  const names = tellingNames(paths);
  return (
    <div role="group" aria-label={label} title={title}>
      <Input.Label labelElement="div" size="xs" display="block">
        {label}
      </Input.Label>
      <div style={{ maxHeight: 160, overflow: 'hidden auto' }}>
        {paths.map((path, i) => (
          <Group key={path} gap={6} wrap="nowrap" justify="space-between" fz="xs">
            <span className="truncate" title={path}>
              {names[i]}
            </span>
            <IconButton
              label={`Leave out ${names[i]}`}
              icon={IconX}
              size="xs"
              onClick={() => onChange(paths.length > 1 ? paths.filter((other) => other !== path) : undefined)}
            />
          </Group>
        ))}
      </div>
      <Button
        variant="subtle"
        size="compact-xs"
        px={4}
        ml={-4}
        onClick={() => attempt(withChosen(label, paths).then(onChange))}
      >
        Add {label.toLowerCase()}…
      </Button>
    </div>
  );
}
