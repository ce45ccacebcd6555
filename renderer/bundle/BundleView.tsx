import type { ReactElement } from 'react';

/** Fills a tab of its own, outside any document. `path` is the bundle's folder. */
export function BundleView(_props: { path: string }): ReactElement | null {
  return null;
}
