import { dtypeBytes } from '../../../dataset/encoder.ts';
import { defineTask } from '../../../runtime/task.ts';
import { describeFingerprint, type Fingerprints, unpack } from '../chemistry/fingerprint.ts';
import { type Encoding, type FlagDtype, flagTensor, type Rows, tensorsFor } from './encoding.ts';

interface Input {
  lists: Rows<Uint32Array>[];
  fingerprints: Fingerprints;
  dtype: FlagDtype;
}

const fingerprintTask = defineTask('molecules.fingerprints', ({ lists, fingerprints, dtype }: Input) =>
  tensorsFor(lists, (rows) => {
    const { tensor, data, one } = flagTensor(dtype, [rows.length, fingerprints.bits]);
    unpack(fingerprints, rows, data, one);
    return { fingerprint: tensor };
  }),
);

export const fingerprint: Encoding = {
  async prepare({ dataset, recipe, job }) {
    const { dtype = 'uint8' } = recipe.encoding;
    const fingerprints = await dataset.fingerprints(job);
    return {
      tensors: [{ name: 'fingerprint', dtype, shape: [fingerprints.bits], layout: { type: 'dense' } }],
      fitted: {},
      method: `fingerprints (${describeFingerprint(dataset.chemistry.fingerprint)})`,
      warnings: [],
      bytes: () => fingerprints.bits * dtypeBytes[dtype],
      encode: (rowsOf) => fingerprintTask({ lists: rowsOf((rows) => rows.slice()), fingerprints, dtype }),
    };
  },
};
