import { Button, Group, Menu } from '@mantine/core';
import { IconChevronDown, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { formatCount } from '../../../app/runtime/wording.ts';
import { foldNames, THREE_WAY } from '../../../app/steps/split/problem/targets.ts';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions, useRecipePart, useSelection } from '../../document/hooks.ts';
import { pinOf } from '../../document/selection.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';

/** What can be done with the selection, whichever view made it. */
export function SelectionBar(): ReactElement | null {
  const selection = useSelection();
  const { pins = [], folds } = useRecipePart('split');
  const { edit, select } = useActions();
  if (!selection) return null;
  const pin = (split: string): void => edit('split', { pins: [...pins, pinOf(selection, split)] });
  return (
    <Group role="group" aria-label="Selection" gap={6} ml="auto" wrap="nowrap" miw={0}>
      <span className="truncate" title={selection.label}>
        <strong>{formatCount(selection.count)} selected</strong>
        {selection.label && <span className="dimmed"> {selection.label}</span>}
      </span>
      <Menu position="bottom-end">
        <Menu.Target>
          <Button
            variant="default"
            size="compact-xs"
            flex="none"
            rightSection={<IconChevronDown size={12} aria-hidden />}
          >
            Pin to
          </Button>
        </Menu.Target>
        <Menu.Dropdown mah={320} style={{ overflowY: 'auto' }}>
          {(folds ? foldNames(folds) : THREE_WAY).map((name) => (
            <Menu.Item key={name} onClick={() => pin(name)}>
              <SplitTag name={name} />
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <Button variant="default" size="compact-xs" flex="none" onClick={() => pin('dropped')}>
        Exclude
      </Button>
      <IconButton label="Select nothing" icon={IconX} onClick={() => select(undefined)} />
    </Group>
  );
}
