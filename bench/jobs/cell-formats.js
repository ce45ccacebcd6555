import { join } from 'node:path';

const VALUES_PER_CELL = 500;

const forms = [
  { form: 'zarr2', ending: '2.zarr', name: 'Zarr 2', peer: 'anndata' },
  { form: 'zarr3', ending: '3.zarr', name: 'sharded Zarr 3', peer: 'anndata' },
  { form: 'mtx', ending: 'mtx', name: 'gzipped Matrix Market', peer: 'scanpy' },
];

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  const cells = Number(process.env.BENCH_CELLS ?? 100_000) * bench.scale;
  const h5ad = bench.data(`cells-${cells}.h5ad`, 'cells.py', cells, VALUES_PER_CELL);
  for (const { form, ending, name, peer } of forms) {
    const source = bench.data(`cells-${cells}-${ending}`, 'cell_formats.py', h5ad, form);
    const ours = bench.aliquot('export', source, '--sparse', '--out', join(bench.scratch, form));
    const job = `${cells.toLocaleString('en-US')} × 20,000 cells in ${name} to a sparse bundle`;
    const theirs = bench.growth
      ? undefined
      : bench.peer('cells_to_h5ad.py', source, join(bench.scratch, `${form}.h5ad`));
    bench.report({ job, ours, ...(theirs && { peer: `${peer}: load, save`, theirs }), target: 'flat memory' });
  }
}
