import { ActionIcon, Tooltip } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactElement } from 'react';

interface IconButtonProps {
  label: string;
  icon: Icon;
  onClick(): void;
  disabled?: boolean;
  size?: 'xs' | 'sm' | 'md';
}

export function IconButton({ label, icon: Picture, size = 'sm', ...button }: IconButtonProps): ReactElement {
  return (
    <Tooltip label={label}>
      <ActionIcon aria-label={label} size={size} bg={button.disabled ? 'none' : undefined} {...button}>
        <Picture size={{ xs: 12, sm: 14, md: 16 }[size]} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
}
