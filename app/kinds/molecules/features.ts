import type { Features } from '../../dataset/kind.ts';
import { describeFingerprint, unpack } from './chemistry/fingerprint.ts';
import type { MoleculeContext } from './dataset.ts';

/** Longer fingerprints are folded to this length for a map. */
const MAP_BITS = 2048;

export async function moleculeFeatures({ dataset, job }: MoleculeContext, rows: Uint32Array): Promise<Features> {
  const fingerprints = await dataset.fingerprints(job);
  const dimensions = Math.min(MAP_BITS, fingerprints.bits);
  return {
    values: unpack(fingerprints, rows, new Float32Array(rows.length * dimensions), 1, dimensions),
    dimensions,
    description: `fingerprints (${describeFingerprint(dataset.chemistry.fingerprint)})`,
  };
}
