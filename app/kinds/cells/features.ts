import type { Features } from '../../dataset/kind.ts';
import { ascending, blocksOf } from '../../formats/anndata/matrix/rows.ts';
import { InputError } from '../../runtime/errors.ts';
import { counted, listed } from '../../runtime/wording.ts';
import type { CellContext } from './dataset.ts';
import { countsOf } from './encoder.ts';
import { encodeCells, type TensorPlan } from './encoding/encode.ts';
import { USUAL_TOTAL, variableGenes } from './encoding/variable.ts';

const MAP_GENES = 500;

/** The usual input of a cell map: the most variable genes, normalised and logged unless the file has done that. */
export async function cellFeatures(context: CellContext, rows: Uint32Array): Promise<Features> {
  const { dataset, job } = context;
  if (!dataset.counts)
    throw new InputError(`${dataset.name} has no X to draw a map from.`, 'Choose a layer, if it has one.');
  const counts = await countsOf(context, dataset.counts);
  const { sorted, places } = ascending(rows);
  const { columns, scale, unusable } = await variableGenes(dataset, counts, { rows: sorted, count: MAP_GENES }, job);
  const steps = scale === 'counts' ? { normalize: USUAL_TOTAL, log1p: true } : {};
  const plan: TensorPlan = {
    name: 'map',
    matrix: counts.matrix,
    finite: true,
    columns,
    dtype: 'float32',
    sparse: false,
    ...steps,
  };

  const dimensions = columns.length;
  const read = new Float32Array(sorted.length * dimensions);
  const calls = Array.from(blocksOf(sorted, counts.valuesIn), (block) =>
    encodeCells({ stack: dataset.stack, plans: [plan], lists: [block] }),
  );
  let filled = 0;
  for await (const [{ tensors }] of job.map(calls)) {
    read.set(tensors.map.data as Float32Array, filled);
    job.progress('Reading counts', (filled += tensors.map.data.length), read.length);
  }
  const values = new Float32Array(rows.length * dimensions);
  places.forEach((place, i) => values.set(read.subarray(place * dimensions, (place + 1) * dimensions), i * dimensions));
  const names = listed(
    unusable.map((gene) => dataset.genes[gene]),
    3,
  );
  const genes = counted(dimensions, 'variable gene') + (names && ` (without ${names}, for NaN or infinite values)`);
  return { values, dimensions, description: scale === 'counts' ? `log-normalised counts of ${genes}` : genes };
}
