import type { Probe } from '../../../dataset/probe.ts';
import { Job } from '../../../runtime/job.ts';
import { MoleculeDataset } from '../dataset.ts';
import type { MoleculeRecipe } from '../options.ts';
import { annotationsOf } from './annotations.ts';
import type { MoleculeFile } from './file.ts';
import { joinMoleculeFiles } from './join.ts';
import { isSdf, openSdf } from './sdf.ts';
import { openMoleculeTable } from './table.ts';

export async function openMolecules(
  probes: Probe[],
  source: MoleculeRecipe['source'],
  job: Job,
): Promise<MoleculeDataset> {
  const files: MoleculeFile[] = [];
  for (const probe of probes) {
    // Where later tables have a choice of columns, they follow the first.
    const smilesColumn = source.smilesColumn ?? files.at(0)?.smilesColumn;
    files.push(
      await (isSdf(probe) ? openSdf(probe, source, job) : openMoleculeTable(probe, { ...source, smilesColumn }, job)),
    );
  }
  const file = joinMoleculeFiles(files, source, source.smilesColumn);
  return new MoleculeDataset(file, await annotationsOf(file, source, job), source);
}
