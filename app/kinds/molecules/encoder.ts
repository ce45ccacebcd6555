import { rowRange } from '../../dataset/column.ts';
import type { Encoder } from '../../dataset/encoder.ts';
import { flagOf } from '../../dataset/optionText.ts';
import { UsageError } from '../../runtime/errors.ts';
import type { MoleculeContext } from './dataset.ts';
import { descriptors } from './encoding/descriptors.ts';
import type { Encoding } from './encoding/encoding.ts';
import { fingerprint } from './encoding/fingerprint.ts';
import { graph, paddedGraph } from './encoding/graph.ts';
import { tokens } from './encoding/tokens.ts';
import { scaffoldsOf } from './neighbours/scaffolds.ts';
import { type EncodingName, moleculeEncodings, perEncodingOptions } from './options.ts';

const encodings: Record<EncodingName, Encoding> = {
  fingerprint,
  descriptors,
  tokens,
  graph,
  'graph-padded': paddedGraph,
};

export async function moleculeEncoder(
  context: MoleculeContext,
  records: { train: Uint32Array; kept: Uint32Array },
): Promise<Encoder> {
  const { dataset, recipe, job } = context;
  const name = recipe.encoding.encoding ?? 'fingerprint';
  const stray = perEncodingOptions.find(
    (option) => recipe.encoding[option] && !moleculeEncodings[name]?.includes(option),
  );
  if (stray) throw new UsageError(`${flagOf(stray)} does not apply to the ${name} encoding.`, 'Leave it out.');
  if (recipe.encoding.ragged && recipe.encoding.length) {
    throw new UsageError('Ragged records are neither padded nor cropped.', 'Leave out --length or --ragged.');
  }

  const prepared = await encodings[name].prepare(context, records);
  const { smiles } = await dataset.structures(job);
  const ids = await dataset.ids(rowRange(0, dataset.length), job);
  const scaffolds = await scaffoldsOf(context, context.recipe.split);
  const subject = dataset.chemistry.parent
    ? "Each molecule's parent, without counter-ions and solvents, was"
    : 'Molecules were';
  return {
    ...prepared,
    rowsPerRecord: 1,
    method: `${subject} read with RDKit and encoded as ${prepared.method}.`,
    encode: (lists) =>
      prepared.encode((materialOf) =>
        lists.map((rows) => ({
          material: materialOf(rows),
          table: {
            id: { type: 'text', values: Array.from(rows, (row) => ids[row]) },
            smiles: { type: 'text', values: Array.from(rows, (row) => smiles[row]) },
            scaffold_group: { type: 'number', integer: true, values: Float64Array.from(rows, (row) => scaffolds[row]) },
          },
        })),
      ),
  };
}
