import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';

interface ChoiceProps {
  label: string;
  /** What choosing none of the names is called, if that is allowed. */
  none?: string;
  names: readonly string[];
  value: string | undefined;
  onChange(name: string | undefined): void;
  width?: number;
}

/** A choice among names, for a toolbar. */
export function Choice({ label, none, names, value = '', onChange, width = 120 }: ChoiceProps): ReactElement {
  return (
    <NativeSelect
      aria-label={label}
      title={label}
      w={width}
      data={[...(none ? [{ value: '', label: none }] : []), ...names]}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value || undefined)}
    />
  );
}
