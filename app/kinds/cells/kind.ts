import { columnValues, type Value } from '../../dataset/column.ts';
import type { KindDefinition } from '../../dataset/definition.ts';
import { containerOf } from '../../formats/anndata/containers/detect.ts';
import { type CellDataset, openCells } from './dataset.ts';
import { cellEncoder } from './encoder.ts';
import { cellFeatures } from './features.ts';
import { nativeWarnings, saveSplits, saveWithSplit } from './native.ts';
import { type CellRecipe, options } from './options.ts';
import { cellQueries } from './queries.ts';
import { cellSimilarity } from './similarity.ts';

export interface Particulars {
  /** In the order of `counts`. */
  readonly genes: readonly string[];
  /** The genes' annotations. */
  readonly var: Readonly<Record<string, Value[]>>;
}

export const cells = {
  name: 'cells' as const,
  options,
  sample: { path: 'synthetic-cells.h5ad' },
  field: 'biology',
  formats: ['h5ad', 'Zarr', 'MuData', '10x'],
  endings: ['.h5ad', '.h5mu', '.h5', '.zarr', '.zarr.zip', '.mtx', '.mtx.gz'],
  recognises: (probe) => containerOf(probe) !== undefined,
  open: openCells,
  similarity: cellSimilarity,
  encoder: cellEncoder,
  savings: ['sparse'],
  writeNative: saveSplits,
  nativeWarnings,
  writeH5ad: saveWithSplit,
  features: cellFeatures,
  queries: cellQueries,
  particulars: (dataset): Particulars => ({
    genes: dataset.genes,
    var: Object.fromEntries(Object.entries(dataset.var).map(([name, column]) => [name, columnValues(column)])),
  }),
} satisfies KindDefinition<CellDataset, CellRecipe>;
