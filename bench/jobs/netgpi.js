import { join } from 'node:path';

/** The peers align one query in this many, and their time is scaled to every pair once. */
const STEP = 20;

/** @param {import('../bench.js').Bench} bench */
export default function netgpi(bench) {
  if (bench.growth) return;
  const fasta = bench.corpus('sequences/netgpi.fasta');
  bench.program('needleall');
  const out = join(bench.scratch, 'split.csv');
  const ours = bench.aliquot('split', fasta, '--method', 'similarity', '--exhaustive', '--no-fai', '--out', out);
  for (const peer of ['needleall', 'parasail']) {
    const { seconds, peakBytes, stdout } = bench.peer('align_sample.py', peer, fasta, STEP, bench.scratch);
    const share = Number(stdout);
    bench.report({
      job: 'netgpi.fasta, every pair',
      ours,
      peer: `${peer}, a process for each core`,
      theirs: { seconds: seconds / share, peakBytes },
      target: peer === 'needleall' ? '10×' : '',
      note: `the peer's time is scaled from ${Math.round(100 * share)}% of the pairs`,
    });
  }
}
