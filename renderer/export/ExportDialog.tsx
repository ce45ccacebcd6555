import type { ReactElement } from 'react';

/** A modal, mounted inside the open document while it is shown. */
export function ExportDialog(_props: { onClose(): void }): ReactElement | null {
  return null;
}
