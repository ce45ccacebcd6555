import { Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { sized } from '../../../app/dataset/dataset.ts';
import { formatBytes } from '../../../app/runtime/wording.ts';
import type { Estimate as Estimated } from '../../../app/steps/bundle/preview.ts';
import { Warning } from '../../document/controls/Message.tsx';
import { useDescription } from '../../document/hooks.ts';
import { Shapes, Sizes } from './Shapes.tsx';

/** What the export will hold. `free` is the room on the chosen disk. */
export function Estimate({ estimate, free }: { estimate: Estimated; free: number | undefined }): ReactElement {
  const { noun } = sized(useDescription());
  const { sizes, description, tensors, rowsPerRecord, bytes, warnings } = estimate;
  return (
    <Stack gap="sm">
      {warnings.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
      <Sizes sizes={sizes} />
      <Text size="xs">{description}</Text>
      {tensors.length > 0 ? <Shapes tensors={tensors} /> : <Text size="xs">The {noun}s are written as they are.</Text>}
      {rowsPerRecord > 1 && <Text size="xs">{`Each ${noun} becomes ${rowsPerRecord} rows.`}</Text>}
      {bytes !== undefined && (
        <Text size="xs">
          About <b>{formatBytes(bytes)}</b> on disk
          {free !== undefined && <span className="dimmed">, of {formatBytes(free)} free</span>}
        </Text>
      )}
      {bytes !== undefined && free !== undefined && bytes > free && (
        <Warning>It does not fit. Choose another disk, or a smaller encoding.</Warning>
      )}
    </Stack>
  );
}
