import * as z from 'zod';
import { withSplit } from '../../dataset/kind.ts';
import { recordList } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { InputError } from '../../runtime/errors.ts';
import { neighbourOptions } from '../../steps/neighbours/options.ts';
import { butinaSimilarity, clustersOf } from '../../steps/split/methods/butina.ts';
import type { SplitContext } from '../../steps/split/options.ts';
import { descriptorNames } from './chemistry/descriptorNames.ts';
import { describeAll, descriptorsOf } from './chemistry/descriptors.ts';
import { LONGEST_SMILES } from './chemistry/screen.ts';
import type { MoleculeContext } from './dataset.ts';
import { pictureTask } from './explore/picture.ts';
import { findSubstructure, similarityTo } from './explore/search.ts';
import { scaffoldsOf } from './neighbours/scaffolds.ts';
import { options } from './options.ts';

const structure = z.string().min(1).max(LONGEST_SMILES);
const pixels = z.int().min(16).max(2000);

async function smilesOf({ dataset, job }: MoleculeContext, records: number[]): Promise<string[]> {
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
    async (context: MoleculeContext, { record, ...style }) => {
      const [smiles] = await smilesOf(context, [record]);
      return context.job.run(pictureTask({ smiles, parent: context.dataset.chemistry.parent, ...style }));
    },
  ),

  /** The SMILES of some records, and a row of `descriptorNames` for each. */
  'molecules.describe': defineQuery(
    z.strictObject({ records: recordList }),
    async (context: MoleculeContext, { records }) => {
      const smiles = await smilesOf(context, records);
      return { smiles, descriptors: await describeAll(smiles, context.dataset.chemistry.parent, context.job) };
    },
  ),

  /** One descriptor of every record. */
  'molecules.descriptor': defineQuery(
    z.strictObject({ name: z.enum(descriptorNames) }),
    async ({ dataset, job }: MoleculeContext, { name }) => {
      const all = await descriptorsOf(dataset, job);
      const column = descriptorNames.indexOf(name);
      return new Float32Array(dataset.length).map((_, row) => all[row * descriptorNames.length + column]);
    },
  ),

  'molecules.substructure': defineQuery(
    z.strictObject({ pattern: structure }),
    (context: MoleculeContext, { pattern }) =>
      context.stage('substructure', pattern, ({ dataset, job }) => findSubstructure(dataset, pattern, job)),
  ),

  'molecules.similar': defineQuery(
    z.strictObject({ smiles: structure }),
    ({ dataset, job }: MoleculeContext, { smiles }) => similarityTo(dataset, smiles, job),
  ),

  'molecules.scaffolds': defineQuery(z.strictObject(options.split), (context: MoleculeContext, chosen) =>
    scaffoldsOf(context, chosen),
  ),

  /** Butina's clusters. A cluster's number is its centroid's index. */
  'molecules.clusters': defineQuery(
    z.strictObject({ threshold: neighbourOptions.threshold }),
    async (context: SplitContext, split) => {
      const own = withSplit(context, split);
      return { groups: await clustersOf(own), threshold: (await butinaSimilarity(own)).threshold };
    },
  ),
};
