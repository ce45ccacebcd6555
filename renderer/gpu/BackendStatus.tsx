import type { ReactElement } from 'react';

/** A few words in the status bar that name the backend of tensor operations. */
export function BackendStatus(): ReactElement | null {
  return null;
}
