import type { ReactElement } from 'react';

/** Fills the middle of the window, inside the open document, from when its tab is first chosen. */
export function MapView(): ReactElement | null {
  return null;
}
