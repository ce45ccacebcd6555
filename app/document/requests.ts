import { datasetQueries } from '../dataset/queries.ts';
import { molnetActions } from '../formats/molnet/queries.ts';
import { cellQueries } from '../kinds/cells/queries.ts';
import { moleculeQueries } from '../kinds/molecules/queries.ts';
import { readActions, readQueries } from '../kinds/reads/queries.ts';
import { sequenceQueries } from '../kinds/sequences/queries.ts';
import { bundleActions, bundleQueries } from '../steps/bundle/queries.ts';
import { labelQueries } from '../steps/labels/queries.ts';
import { mapQueries } from '../steps/map/queries.ts';
import { splitQueries } from '../steps/split/queries.ts';
import { studioActions, studioQueries } from './window/queries.ts';

/** All that a host can ask about a recipe. */
export const queries = {
  ...datasetQueries,
  ...labelQueries,
  ...splitQueries,
  ...bundleQueries,
  ...mapQueries,
  ...studioQueries,
  ...readQueries,
  ...sequenceQueries,
  ...cellQueries,
  ...moleculeQueries,
};

/** All that a host can ask with no file open. */
export const actions = { ...bundleActions, ...molnetActions, ...readActions, ...studioActions };
