import { columnValues, type Value } from '../../dataset/column.ts';
import type { KindDefinition } from '../../dataset/definition.ts';
import { type CellDataset, openCells } from './dataset.ts';
import { cellEncoder } from './encoder.ts';
import { embeddingWarnings } from './encoding/embeddings.ts';
import { cellFeatures } from './features.ts';
import { saveSplits, saveWithSplit } from './native.ts';
import { type CellRecipe, options } from './options.ts';
import { cellQueries } from './queries.ts';
import { cellSimilarity } from './similarity.ts';
import { holdsCells } from './source/detect.ts';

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
  recognises: holdsCells,
  open: openCells,
  similarity: cellSimilarity,
  encoder: cellEncoder,
  savings: ['sparse'],
  writeNative: saveSplits,
  nativeWarnings: ({ dataset }) =>
    embeddingWarnings(
      dataset.obsm.map(({ name }) => name),
      'Fit embeddings again on train alone.',
    ),
  writeH5ad: saveWithSplit,
  features: cellFeatures,
  queries: cellQueries,
  particulars: (dataset): Particulars => ({
    genes: dataset.genes,
    var: Object.fromEntries(Object.entries(dataset.var).map(([name, column]) => [name, columnValues(column)])),
  }),
} satisfies KindDefinition<CellDataset, CellRecipe>;
