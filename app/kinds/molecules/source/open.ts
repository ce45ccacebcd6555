import type { Probe } from '../../../dataset/probe.ts';
import { Job } from '../../../runtime/job.ts';
import { MoleculeDataset } from '../dataset.ts';
import type { MoleculeRecipe } from '../options.ts';
import { annotationsOf } from './annotations.ts';
import { isSdf, openSdf } from './sdf.ts';
import { openMoleculeTable } from './table.ts';

export async function openMolecules(
  [probe]: Probe[],
  source: MoleculeRecipe['source'],
  job: Job,
): Promise<MoleculeDataset> {
  const file = await (isSdf(probe) ? openSdf(source, job) : openMoleculeTable(source, job));
  return new MoleculeDataset(file, await annotationsOf(file, source, job), source);
}
