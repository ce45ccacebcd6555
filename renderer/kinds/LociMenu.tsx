// The way from reads or sequences to loci, which open in a tab of their own.
import { Button, Menu } from '@mantine/core';
import { IconMapPin } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { SourceOptions } from '../../app/recipe/schema.ts';
import { addDocument } from '../document/tabs.ts';
import { choosePath } from '../host/choosePath.ts';
import { attempt } from '../host/notices.ts';

export interface WayToLoci {
  label: string;
  /** Undefined if the user cancels. */
  source(): Promise<SourceOptions | undefined>;
}

/** A file of loci that the user chooses, with these options. */
export function fileOfLoci(options: Partial<SourceOptions>): WayToLoci {
  return {
    label: 'From a BED, peak or VCF file…',
    async source() {
      const path = await choosePath({ purpose: 'open-file', title: 'Open a BED, narrowPeak, broadPeak or VCF file' });
      return path === undefined ? undefined : { path, ...options };
    },
  };
}

export function LociMenu({ ways }: { ways: WayToLoci[] }): ReactElement {
  async function follow(way: WayToLoci): Promise<void> {
    const chosen = await way.source();
    if (!chosen) return;
    const source = Object.fromEntries(
      Object.entries(chosen).filter(([, value]) => value !== undefined),
    ) as SourceOptions;
    addDocument({ recipe: { format: 1, source, filters: [], split: {}, encoding: {} }, candidates: [] });
  }
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button variant="default" leftSection={<IconMapPin size={14} aria-hidden />}>
          Make tensors at loci
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {ways.map((way) => (
          <Menu.Item key={way.label} fz="xs" onClick={() => attempt(follow(way))}>
            {way.label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
