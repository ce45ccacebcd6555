import { defineTask } from '../../../runtime/task.ts';
import { descriptorNames } from '../chemistry/descriptorNames.ts';
import { describeMolecules, descriptorsOf } from '../chemistry/descriptors.ts';
import { type Encoding, type Prepared, type Rows, tensorsFor } from './encoding.ts';

const WIDTH = descriptorNames.length;

interface Scaling {
  mean: number[];
  deviation: number[];
}

/** As scikit-learn's StandardScaler: the population's deviation, and 1 for a descriptor that never varies. */
function fitScaling(values: Float32Array, train: Uint32Array): Scaling {
  const columns = descriptorNames.map((_, column) => {
    const known = Float64Array.from(train, (row) => values[row * WIDTH + column]).filter(Number.isFinite);
    const mean = known.reduce((sum, value) => sum + value, 0) / known.length || 0;
    return {
      mean,
      deviation: Math.sqrt(known.reduce((sum, value) => sum + (value - mean) ** 2, 0) / known.length) || 1,
    };
  });
  return { mean: columns.map(({ mean }) => mean), deviation: columns.map(({ deviation }) => deviation) };
}

const describeTask = defineTask(
  'molecules.describe rows',
  async (input: { lists: Rows<string[]>[]; parent: boolean }, job) => {
    const lists = [];
    for (const { material, table } of input.lists) {
      lists.push({ material: await describeMolecules(material, input.parent, job), table });
    }
    return tensorsFor(lists, asTensors);
  },
);

const scaleTask = defineTask(
  'molecules.scale',
  ({ lists, mean, deviation }: Scaling & { lists: Rows<Float32Array>[] }) =>
    tensorsFor(lists, (values) =>
      asTensors(values.map((value, i) => (value - mean[i % WIDTH]) / deviation[i % WIDTH])),
    ),
);

function asTensors(data: Float32Array) {
  return { descriptors: { dtype: 'float32' as const, shape: [data.length / WIDTH, WIDTH], data } };
}

export const descriptors: Encoding = {
  async prepare({ dataset, recipe, job }, { train }): Promise<Prepared> {
    const common = {
      tensors: [
        {
          name: 'descriptors',
          dtype: 'float32' as const,
          shape: [WIDTH],
          layout: { type: 'dense' as const },
          names: [...descriptorNames],
        },
      ],
      method: `${WIDTH} RDKit descriptors`,
      warnings: [],
      bytes: () => 4 * WIDTH,
    };
    // Descriptors are slow, so unless something is fitted on them none is computed before its shard is written.
    if (!recipe.encoding.standardize) {
      const { smiles } = await dataset.structures(job);
      const { parent } = dataset.chemistry;
      return {
        ...common,
        fitted: {},
        encode: (rowsOf) => describeTask({ lists: rowsOf((rows) => Array.from(rows, (row) => smiles[row])), parent }),
      };
    }
    const values = await descriptorsOf(dataset, job);
    const scaling = fitScaling(values, train);
    const take = (rows: Uint32Array): Float32Array =>
      new Float32Array(rows.length * WIDTH).map((_, i) => values[rows[Math.floor(i / WIDTH)] * WIDTH + (i % WIDTH)]);
    return {
      ...common,
      method: `${common.method}, standardised by their mean and standard deviation in the training records`,
      fitted: { scaling: { ...scaling } },
      encode: (rowsOf) => scaleTask({ lists: rowsOf(take), ...scaling }),
    };
  },
};
