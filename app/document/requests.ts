import type { KindDefinition } from '../dataset/definition.ts';
import { datasetQueries } from '../dataset/queries.ts';
import { molnetActions } from '../formats/molnet/queries.ts';
import { type AnyKind, kinds } from '../kinds/list.ts';
import type { Merged } from '../recipe/compose.ts';
import { auditQueries } from '../steps/audit/queries.ts';
import { bundleActions, bundleQueries } from '../steps/bundle/queries.ts';
import { labelQueries } from '../steps/labels/queries.ts';
import { mapQueries } from '../steps/map/queries.ts';
import { splitQueries } from '../steps/split/queries.ts';
import { sourceActions } from './open.ts';
import { windowActions, windowQueries } from './window/queries.ts';

function ofEveryKind<Part extends 'queries' | 'actions'>(part: Part): Merged<Merged<AnyKind>[Part]> {
  return Object.assign({}, ...kinds.map((kind: KindDefinition) => kind[part]));
}

/** All that a host can ask about a recipe. */
export const queries = {
  ...datasetQueries,
  ...labelQueries,
  ...splitQueries,
  ...auditQueries,
  ...bundleQueries,
  ...mapQueries,
  ...windowQueries,
  ...ofEveryKind('queries'),
};

/** All that a host can ask with no file open. */
export const actions = {
  ...sourceActions,
  ...bundleActions,
  ...molnetActions,
  ...ofEveryKind('actions'),
  ...windowActions,
};
