import * as z from 'zod';
import { type Context, withSplit } from '../../dataset/kind.ts';
import { recordList } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { InputError } from '../../runtime/errors.ts';
import { butinaSimilarity, clustersOf } from '../../steps/split/methods/butina.ts';
import { splitOptions } from '../../steps/split/options.ts';
import { descriptorNames } from './chemistry/descriptorNames.ts';
import { describeAll, descriptorsOf } from './chemistry/descriptors.ts';
import { LONGEST_SMILES } from './chemistry/screen.ts';
import type { MoleculeDataset } from './dataset.ts';
import { pictureTask } from './explore/picture.ts';
import { findSubstructure, similarityTo } from './explore/search.ts';
import { scaffoldsOf } from './neighbours/scaffolds.ts';
import { moleculeOptions } from './options.ts';

type Molecules = Context<MoleculeDataset>;

const structure = z.string().min(1).max(LONGEST_SMILES);
const pixels = z.int().min(16).max(2000);

async function smilesOf({ dataset, job }: Molecules, records: number[]): Promise<string[]> {
  const stray = records.find((record) => record >= dataset.length);
  if (stray !== undefined) throw new InputError(`${dataset.name} has no record ${stray}.`);
  return (await dataset.file.structures(job, Uint32Array.from(records))).smiles;
}

export const moleculeQueries = {
  'molecules.picture': defineQuery(
    z.strictObject({
      record: z.int().min(0),
      width: pixels,
      height: pixels,
      highlight: structure.optional(),
      scaffold: z.enum(['plain', 'generic']).optional(),
    }),
    async (context: Molecules, { record, ...style }) => {
      const [smiles] = await smilesOf(context, [record]);
      return context.job.run(pictureTask({ smiles, parent: context.dataset.chemistry.parent, ...style }));
    },
  ),

  /** The SMILES of some records, and a row of `descriptorNames` for each. */
  'molecules.describe': defineQuery(
    z.strictObject({ records: recordList }),
    async (context: Molecules, { records }) => {
      const smiles = await smilesOf(context, records);
      return { smiles, descriptors: await describeAll(smiles, context.dataset.chemistry.parent, context.job) };
    },
  ),

  /** One descriptor of every record. */
  'molecules.descriptor': defineQuery(
    z.strictObject({ name: z.enum(descriptorNames) }),
    async ({ dataset, job }: Molecules, { name }) => {
      const all = await descriptorsOf(dataset, job);
      const column = descriptorNames.indexOf(name);
      return new Float32Array(dataset.length).map((_, row) => all[row * descriptorNames.length + column]);
    },
  ),

  'molecules.substructure': defineQuery(z.strictObject({ pattern: structure }), (context: Molecules, { pattern }) =>
    context.stage('substructure', pattern, ({ dataset, job }) => findSubstructure(dataset, pattern, job)),
  ),

  'molecules.similar': defineQuery(z.strictObject({ smiles: structure }), ({ dataset, job }: Molecules, { smiles }) =>
    similarityTo(dataset, smiles, job),
  ),

  'molecules.scaffolds': defineQuery(z.strictObject(moleculeOptions.split), (context: Molecules, options) =>
    scaffoldsOf(context, options),
  ),

  /** Butina's clusters. A cluster's number is its centroid's index. */
  'molecules.clusters': defineQuery(
    z.strictObject({ threshold: splitOptions.threshold }),
    async (context: Molecules, split) => {
      const own = withSplit(context, split);
      return { groups: await clustersOf(own), threshold: (await butinaSimilarity(own)).threshold };
    },
  ),
};
