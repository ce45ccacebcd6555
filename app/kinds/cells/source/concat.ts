// Several files as the tree of one h5ad file, with every layer that they share.
import type { Column } from '../../../dataset/column.ts';
import { dictElement, encoded } from '../../../formats/anndata/elements.ts';
import { obsRows, type StackedColumn } from '../../../formats/anndata/stack/frames.ts';
import type { Stacked } from '../../../formats/anndata/stack/matrices.ts';
import type { StackReader } from '../../../formats/anndata/stack/reader.ts';
import { frameFrom, matrixElement, stackedFrame } from '../../../formats/anndata/stack/tree.ts';
import { groupOf, type H5Group } from '../../../formats/hdf5/tree.ts';
import type { CellContext } from '../dataset.ts';
import { type Joined, joinFiles } from './join.ts';

interface Genes {
  names: string[];
  infos: StackedColumn[];
  columns: Column[];
}

/** Plain data. Each matrix can be read by rows. */
export interface Concatenation {
  matrices: Stacked[];
  /** The entries of obsm that are data frames. */
  frames: string[];
  var: Genes;
  rawVar?: Genes;
}

export async function concatenationOf({ dataset, recipe, job }: CellContext): Promise<Concatenation> {
  const { stack, layers, obsm } = dataset;
  const { join, layer: chosen = 'X' } = recipe.source;
  const concatenation: Partial<Concatenation> = {};
  const matrices = [];
  for (const layer of new Set(['X', ...layers])) {
    const joined: Joined = layer === chosen ? dataset.joined : await joinFiles(stack.origins, { layer, join }, job);
    const genes = { names: joined.genes, infos: [], columns: [], ...joined.var };
    concatenation[joined.counts?.keys[0] === 'raw' ? 'rawVar' : 'var'] = genes;
    if (joined.counts) matrices.push(await dataset.matrices.byRows(joined.counts, job));
  }
  for (const entry of obsm) if (!entry.frame) matrices.push(await dataset.matrices.byRows(entry, job));
  const frames = obsm.filter(({ frame }) => frame).map(({ name }) => name);
  return { ...concatenation, matrices, frames } as Concatenation;
}

/** The ascending `rows`. `check` is called during long reads, and may throw to stop them. */
export function concatenated(
  reader: StackReader,
  { matrices, frames, var: genes, rawVar }: Concatenation,
  rows: Uint32Array,
  check: () => void,
): H5Group {
  const { names } = obsRows(reader, [], rows);
  const frameAt = (...keys: string[]) => stackedFrame(reader, keys, rows, names);
  const varFrame = ({ names, infos, columns }: Genes) => frameFrom(names, infos, columns);
  const within = (group: string) =>
    matrices
      .filter(({ keys }) => keys.slice(0, -1).join() === group)
      .map(
        (matrix) => [matrix.keys[matrix.keys.length - 1], () => matrixElement(reader, matrix, rows, check)] as const,
      );
  const members = Object.entries({
    obs: frameAt('obs'),
    var: varFrame(genes),
    obsm: dictElement([...within('obsm'), ...frames.map((name) => [name, () => frameAt('obsm', name)] as const)]),
    layers: dictElement(within('layers')),
    ...(rawVar && { raw: groupOf([...within('raw'), ['var', varFrame(rawVar)]], encoded('raw')) }),
  });
  return groupOf([...within(''), ...members], encoded('anndata'));
}
