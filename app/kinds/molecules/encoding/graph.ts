import { dtypeBytes, type EncodedRows } from '../../../dataset/encoder.ts';
import { InputError } from '../../../runtime/errors.ts';
import { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { counted, formatBytes } from '../../../runtime/wording.ts';
import { graphOf } from '../chemistry/graph.ts';
import { eachMolecule } from '../chemistry/guard.ts';
import { Unreadable } from '../chemistry/rdkit.ts';
import { type Encoding, type FlagDtype, type Rows } from './encoding.ts';
import { atomFeatureNames, bondFeatureNames, type Featured, featuresOf } from './graphFeatures.ts';
import { type PaddedGraphs, paddedGraphs, raggedGraphs } from './graphTensors.ts';

const NODE_WIDTH = atomFeatureNames.length;
const EDGE_WIDTH = bondFeatureNames.length;
const LARGEST_RECORD = 256e6;

interface Input {
  lists: Rows<string[]>[];
  parent: boolean;
  dtype: FlagDtype;
  /** The atoms to pad to, or undefined for ragged graphs. */
  size?: number;
}

async function featuresOfAll(molecules: string[], parent: boolean, job: Job): Promise<Featured[]> {
  const graphs = await eachMolecule(molecules, { stereo: true, parent }, job, (mol) => featuresOf(graphOf(mol)));
  return graphs.map((found, row) => {
    if (!(found instanceof Unreadable)) return found;
    throw new InputError(`"${molecules[row]}" is not a molecule: ${found.message}.`, 'Leave out its record.');
  });
}

const graphTask = defineTask('molecules.graphs', async ({ lists, parent, dtype, size }: Input, job) => {
  const encoded: EncodedRows[] = [];
  for (const { material, table } of lists) {
    const graphs = await featuresOfAll(material, parent, job);
    encoded.push({
      table,
      tensors: size === undefined ? raggedGraphs(graphs, dtype) : paddedGraphs(graphs, size, dtype),
    });
  }
  return encoded;
});

/** One batch of molecules as float32 graphs, padded to `size` atoms or else to the largest of them. */
export async function paddedGraphsOf(molecules: string[], size?: number): Promise<PaddedGraphs> {
  const graphs = await featuresOfAll(molecules, false, new Job());
  return paddedGraphs(graphs, size ?? graphs.reduce((most, { nodes }) => Math.max(most, nodes.length), 0), 'float32');
}

const FEATURES = `${NODE_WIDTH} one-hot features for each atom and ${EDGE_WIDTH} for each bond`;

export const graph: Encoding = {
  async prepare({ dataset, recipe, job }) {
    const { dtype = 'float32' } = recipe.encoding;
    const { parent } = dataset.chemistry;
    const { smiles } = await dataset.structures(job);
    const { atoms, bonds } = await dataset.parsed(job);
    const byEdge = { type: 'ragged', offsets: 'edge_offsets' } as const;
    return {
      tensors: [
        {
          name: 'node_features',
          dtype,
          shape: [null, NODE_WIDTH],
          layout: { type: 'ragged', offsets: 'node_offsets' },
          names: atomFeatureNames,
        },
        { name: 'edge_index', dtype: 'int64', shape: [2, null], layout: { ...byEdge, axis: 1 } },
        { name: 'edge_features', dtype, shape: [null, EDGE_WIDTH], layout: byEdge, names: bondFeatureNames },
      ],
      fitted: {},
      method: `graphs with ${FEATURES}`,
      warnings: [],
      bytes: (record) =>
        (atoms[record] * NODE_WIDTH + 2 * bonds[record] * EDGE_WIDTH) * dtypeBytes[dtype] + 32 * bonds[record] + 16,
      encode: (rowsOf) => graphTask({ lists: rowsOf((rows) => Array.from(rows, (row) => smiles[row])), parent, dtype }),
    };
  },
};

export const paddedGraph: Encoding = {
  async prepare({ dataset, recipe, job }, { kept }) {
    // The edge features grow with the square of the largest molecule, so the default type is the smallest.
    const { dtype = 'uint8' } = recipe.encoding;
    const { parent } = dataset.chemistry;
    const { smiles } = await dataset.structures(job);
    const { atoms } = await dataset.parsed(job);
    const size = recipe.encoding.length ?? kept.reduce((most, row) => Math.max(most, atoms[row]), 1);
    const bytes = size * (NODE_WIDTH + size * (1 + EDGE_WIDTH)) * dtypeBytes[dtype] + size;
    if (bytes > LARGEST_RECORD) {
      throw new InputError(
        `Padded to ${counted(size, 'atom')}, each molecule of ${dataset.name} would take ${formatBytes(bytes)}.`,
        'Give a smaller --length, or use --encoding graph.',
      );
    }
    const cropped = kept.filter((row) => atoms[row] > size).length;
    const layout = { type: 'dense' } as const;
    return {
      tensors: [
        { name: 'node_features', dtype, shape: [size, NODE_WIDTH], layout, names: atomFeatureNames },
        { name: 'adjacency', dtype, shape: [size, size], layout },
        { name: 'edge_features', dtype, shape: [size, size, EDGE_WIDTH], layout, names: bondFeatureNames },
        { name: 'node_mask', dtype: 'bool', shape: [size], layout },
      ],
      fitted: {},
      method: `graphs padded to ${counted(size, 'atom')}, with ${FEATURES}`,
      warnings:
        cropped > 0
          ? [`--length ${size} crops ${counted(cropped, 'molecule')}. Raise it, or use --encoding graph.`]
          : [],
      bytes: () => bytes,
      encode: (rowsOf) =>
        graphTask({ lists: rowsOf((rows) => Array.from(rows, (row) => smiles[row])), parent, dtype, size }),
    };
  },
};
