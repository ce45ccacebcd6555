import { rmSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Exports `millions` of reads by contig. They are cropped, so that the bundle of the most takes 21 GB.
 * @param {import('../bench.js').Bench} bench
 * @param {number} millions
 */
function exportByContig(bench, millions) {
  const bam = bench.data(`genome-${millions}M.bam`, 'genome.py', millions * 1e6);
  const out = join(bench.scratch, 'bundle');
  const flags = ['--stream', 'contig', '--pin', 'chromosome=chr1,chr8:test', '--encoding', 'tokens', '--length', 4];
  const measured = bench.aliquot('export', bam, ...flags, '--out', out);
  rmSync(out, { recursive: true });
  return measured;
}

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  const [tenth, whole] = [31, 310].map((millions) => exportByContig(bench, millions));
  bench.report({ job: '31M reads of 24 bases, streamed by contig to 4 tokens each', ours: tenth });
  bench.report({ job: 'the same of 310M reads', ours: whole, target: 'no more memory' });
  bench.report({
    job: 'inspect of 310M reads, from the index',
    ours: bench.aliquot('inspect', bench.data('genome-310M.bam', 'genome.py', 310e6)),
  });
}
