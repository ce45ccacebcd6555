import { join } from 'node:path';
import { recordsOf } from '../../dataset/assignment.ts';
import type { Kind } from '../../dataset/kind.ts';
import { writeAtomically } from '../../runtime/files/atomic.ts';
import { describeFingerprint, unpack } from './chemistry/fingerprint.ts';
import { MoleculeDataset } from './dataset.ts';
import { moleculeEncoder } from './encoder.ts';
import { scaffoldsOf } from './neighbours/scaffolds.ts';
import { tanimotoSimilarity } from './similarity.ts';
import { annotationsOf } from './source/annotations.ts';
import { isSdf, openSdf } from './source/sdf.ts';
import { isMoleculeTable, openMoleculeTable } from './source/table.ts';

/** Longer fingerprints are folded to this length for a map. */
const MAP_BITS = 2048;

export const molecules: Kind<MoleculeDataset> = {
  name: 'molecules',

  detect: (probe, source) => isSdf(probe) || isMoleculeTable(probe, source),

  async open(probe, source, job) {
    const file = await (isSdf(probe) ? openSdf(source, job) : openMoleculeTable(source, job));
    return new MoleculeDataset(file, await annotationsOf(file, source, job), source);
  },

  scaffolds: (context, classic) => scaffoldsOf(context, classic ? { acyclic: 'together' } : context.recipe.split),
  similarity: (context) => context.stage('tanimoto', null, tanimotoSimilarity),
  encoder: moleculeEncoder,

  async writeNative({ dataset: { file }, job }, assignment, folder) {
    for (const [part, name] of assignment.names.entries()) {
      job.progress('Writing molecules', part, assignment.names.length);
      const rows = recordsOf(assignment, part);
      if (rows.length > 0) await writeAtomically(join(folder, name + file.extension), file.write(rows));
    }
  },

  async features({ dataset, job }, rows) {
    const fingerprints = await dataset.fingerprints(job);
    const dimensions = Math.min(MAP_BITS, fingerprints.bits);
    return {
      values: unpack(fingerprints, rows, new Float32Array(rows.length * dimensions), 1, dimensions),
      dimensions,
      description: `fingerprints (${describeFingerprint(dataset.chemistry.fingerprint)})`,
    };
  },
};
