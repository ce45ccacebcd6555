import { Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useDescription } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import { Tensors } from './Tensors.tsx';

/** The tensors that the focused record will become, in a pane about 200 pixels high that scrolls. */
export function TensorPreview({ record }: { record: number }): ReactElement {
  const { noun } = useDescription();
  const answer = useQuery('bundle.preview', { record }, ['split', 'encoding']);
  return (
    <Await answer={answer}>
      {(rows) =>
        rows.length === 0 ? (
          <Empty>This {noun} is dropped, so it becomes no tensor.</Empty>
        ) : (
          <Stack gap="xs">
            {rows.map((excerpts, row) => (
              <div key={row}>
                {rows.length > 1 && <p className="caption">{`Row ${row + 1} of ${rows.length}`}</p>}
                <Tensors excerpts={excerpts} />
              </div>
            ))}
          </Stack>
        )
      }
    </Await>
  );
}
