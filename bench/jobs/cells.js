import { join } from 'node:path';

const VALUES_PER_CELL = 500;

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  const cells = 200_000 * bench.scale;
  const file = bench.data(`cells-${cells}.h5ad`, 'cells.py', cells, VALUES_PER_CELL);
  const ours = bench.aliquot('export', file, '--group-by', 'donor', '--sparse', '--out', join(bench.scratch, 'bundle'));
  const job = `${cells.toLocaleString('en-US')} × 20,000 CSR cells to a sparse bundle by donor`;
  if (bench.growth) return bench.report({ job, ours, target: 'flat memory' });
  const theirs = bench.peer('cells_by_donor.py', file, join(bench.scratch, 'parts'));
  return bench.report({ job, ours, peer: 'anndata: load, subset, save', theirs, target: '1.5×, under 600 MB' });
}
