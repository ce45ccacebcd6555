import type { KindName } from '../../app/dataset/options.ts';
import type { KindView } from '../document/kindView.ts';
import { cellView } from './cells/view.tsx';
import { moleculeView } from './molecules/view.tsx';
import { readView } from './reads/view.tsx';
import { sequenceView } from './sequences/view.tsx';

/** What can be shown of a file before it is open, and so before its kind is known. */
export { Glance } from './reads/Glance.tsx';

export const kindViews: Record<KindName, KindView> = {
  reads: readView,
  sequences: sequenceView,
  cells: cellView,
  molecules: moleculeView,
};
