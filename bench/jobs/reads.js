import { join } from 'node:path';

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  const millions = 2 * bench.scale;
  const bam = bench.data(`reads-${millions}M.bam`, 'reads.py', millions * 1e6);
  const out = join(bench.scratch, 'bundle');
  bench.report({
    job: `${millions}M reads of 150 bases, MAPQ ≥ 20, to uint8 one-hot and qualities`,
    ours: bench.aliquot('export', bam, '--min-mapq', 20, '--dtype', 'uint8', '--out', out),
    ...(!bench.growth && {
      peer: 'batched pysam and NumPy',
      theirs: bench.peer('reads.py', bam, join(bench.scratch, 'arrays')),
      target: '3×, under 500 MB',
    }),
  });
}
