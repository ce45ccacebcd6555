import { Group } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions, useDescription, useRecipePart } from '../../document/hooks.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { Section } from '../../widgets/controls/Section.tsx';
import { describePin } from './settings.ts';

export function Pins(): ReactElement | null {
  const { noun } = useDescription();
  const { pins } = useRecipePart('split');
  const { edit } = useActions();
  if (!pins?.length) return null;
  return (
    <Section title="Pins">
      <div>
        {pins.map((pin, i) => {
          const text = describePin(pin, noun);
          const others = pins.filter((other) => other !== pin);
          return (
            <Group key={i} gap={6} wrap="nowrap">
              <span className="truncate" style={{ flex: 1 }} title={text}>
                {text}
              </span>
              <SplitTag name={pin.split} />
              <IconButton
                label={`Remove the pin of ${text}`}
                icon={IconX}
                onClick={() => edit('split', { pins: others.length > 0 ? others : undefined })}
              />
            </Group>
          );
        })}
      </div>
    </Section>
  );
}
