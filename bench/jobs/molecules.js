import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** @typedef {import('../bench.js').Bench} Bench */

/** @param {Bench} bench */
function splitsOfHiv(bench) {
  const path = bench.corpus('molecules/HIV.csv');
  const out = join(bench.scratch, 'split.csv');
  /** @param {string} method */
  const split = (method) => ['split', path, '--method', method, '--out', out];
  /** @param {string} script */
  const peer = (script) => ({
    peer: 'RDKit in Python',
    theirs: bench.peer(script, path, join(bench.scratch, 'peer.csv')),
  });

  bench.report({
    job: 'HIV to a scaffold split',
    ours: bench.aliquot(...split('scaffold')),
    ...peer('scaffold_split.py'),
    target: '1.2×',
  });

  // The scaffold split has left the fingerprints in the cache, and no pairs.
  const pairs = bench.aliquotAgain(...split('similarity'));
  const database = join(bench.scratch, 'fingerprints.h5');
  const fpsim2 = () => {
    bench.peer('fpsim2_pairs.py', database, path);
    const { seconds, peakBytes } = bench.peer('fpsim2_pairs.py', database);
    return { peer: 'FPSim2', theirs: { seconds: seconds / availableParallelism(), peakBytes } };
  };
  bench.report({
    job: 'all pairs of HIV at 0.4',
    ours: pairs,
    ...fpsim2(),
    target: '3×',
    note: 'both start from stored fingerprints; ours also splits and audits; the peer ran on one thread, and its time is divided by the cores',
  });

  const first = bench.aliquot(...split('leak-free'));
  const second = bench.aliquotAgain(...split('leak-free'));
  bench.report({
    job: 'HIV to an audited leak-free split',
    ours: first,
    ...peer('tanimoto_split.py'),
    target: '20×',
  });
  bench.report({
    job: 'HIV opened again, to an audited split',
    ours: second,
    peer: 'our first time',
    theirs: first,
    target: '10×',
  });

  const seconds = Number(bench.probe('compounds', path));
  bench.report({
    job: 'the same-compound check of HIV, on one thread',
    ours: { seconds },
    target: 'adds at most 15%',
    note: `adds ${Math.round((100 * seconds) / (first.cpuSeconds - seconds))}% to the processor time of the leak-free split`,
  });
}

/** @param {{ stdout: string }} run */
function sizesOf({ stdout }) {
  return Object.entries(JSON.parse(stdout).sizes)
    .map((entry) => entry.join(' '))
    .join(', ');
}

/** @param {Bench} bench */
export default function (bench) {
  if (!bench.growth) return splitsOfHiv(bench);
  const many = bench.data('molecules-400k.csv', 'molecules.py', 400_000);
  const split = ['split', many, '--method', 'similarity', '--out', join(bench.scratch, 'split.csv')];
  const ours = bench.aliquot(...split);
  bench.report({ job: '400,000 molecules to an audited similarity split', ours, note: sizesOf(ours) });
  bench.report({ job: '400,000 molecules opened again', ours: bench.aliquotAgain(...split) });
  const dense = bench.data('molecules-dense.csv', 'molecules.py', 50_000, 'dense');
  bench.report({
    job: '50,000 near-identical molecules to an audit',
    ours: bench.aliquot('split', dense, '--audit', '--out', join(bench.scratch, 'dense.csv')),
  });
}
