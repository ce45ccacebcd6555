import { Progress, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { Empty, Failure } from '../../document/controls/Message.tsx';
import { MapPlot } from './MapPlot.tsx';
import { useMap } from './useMap.ts';

/** Fills the middle of the window, inside the open document, from when its tab is first chosen. */
export function MapView(): ReactElement {
  const { data, error, retry, progress } = useMap();
  if (data) return <MapPlot map={data} />;
  const stage = progress?.stage ?? 'Starting the map';
  return (
    <Empty>
      {error === undefined ? (
        <Stack gap={6} w={240}>
          <span role="status">{stage}…</span>
          <Progress size="xs" aria-label={stage} value={progress?.total ? (100 * progress.done) / progress.total : 0} />
          <span>It goes on while you look at other tabs.</span>
        </Stack>
      ) : (
        <Failure message={error} retry={retry} />
      )}
    </Empty>
  );
}
