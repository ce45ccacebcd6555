import { ActionIcon, Menu, NativeSelect, Tooltip } from '@mantine/core';
import { IconAdjustmentsHorizontal, IconCheck } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { type Colouring, colourings } from '../colours.ts';
import { useDisplay } from '../display.ts';
const switches = { pairs: 'Join mates', clips: 'Show soft clips', squished: 'Thin rows' } as const;

/** Reads that are no records have no split to be coloured by. */
export function ReadControls({ areRecords }: { areRecords: boolean }): ReactElement {
  const [display, setDisplay] = useDisplay();
  return (
    <>
      <NativeSelect
        aria-label="Colour reads by"
        title="Colour reads by"
        data={Object.entries(areRecords ? colourings : { ...colourings, split: 'One colour' }).map(
          ([value, label]) => ({ value, label }),
        )}
        value={display.colouring}
        onChange={({ target }) => setDisplay({ colouring: target.value as Colouring })}
      />
      <Menu position="bottom-end">
        <Menu.Target>
          <Tooltip label="Layout of reads">
            <ActionIcon aria-label="Layout of reads" size="sm">
              <IconAdjustmentsHorizontal size={14} aria-hidden />
            </ActionIcon>
          </Tooltip>
        </Menu.Target>
        <Menu.Dropdown>
          {(Object.keys(switches) as (keyof typeof switches)[]).map((name) => (
            <Menu.Item
              key={name}
              fz="xs"
              leftSection={
                <IconCheck size={12} opacity={Number(display[name])} aria-label={display[name] ? 'on' : 'off'} />
              }
              onClick={() => setDisplay({ [name]: !display[name] })}
            >
              {switches[name]}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </>
  );
}
