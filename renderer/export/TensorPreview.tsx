import type { ReactElement } from 'react';

/** The tensors that the focused record will become, in a pane about 200 pixels high that scrolls. */
export function TensorPreview(_props: { record: number }): ReactElement | null {
  return null;
}
