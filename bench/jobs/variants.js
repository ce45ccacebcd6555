import { join } from 'node:path';

/** @param {import('../bench.js').Bench} bench */
export default function variants(bench) {
  // Every pair is a neighbour, so the work grows as the square of the count.
  const count = Math.round(4000 * Math.sqrt(bench.scale));
  const fasta = bench.data(`variants-${count}.fasta`, 'protein_variants.py', count);
  const flags = ['--method', 'random', '--audit', '--out', join(bench.scratch, 'split.csv')];
  const job = `${count.toLocaleString('en-US')} near-identical proteins, audited`;
  bench.report({ job, ours: bench.aliquot('split', fasta, ...flags) });
}
