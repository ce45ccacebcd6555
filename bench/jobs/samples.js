import { join } from 'node:path';

const VALUES_PER_CELL = 500;

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  const [files, cells] = [200 * bench.scale, 1000];
  const folder = bench.data(`samples-${files}`, 'samples.py', files, cells, VALUES_PER_CELL);
  /** @param {string} source @param {string} out */
  const exported = (source, out) =>
    bench.aliquot('export', source, '--group-by', 'donor', '--sparse', '--out', join(bench.scratch, out));
  const job = `${files} h5ad files of 1,000 cells, each with other genes of 20,000, to a sparse bundle by donor`;
  const ours = exported(folder, 'several');
  const theirs = exported(`${folder}.h5ad`, 'one');
  bench.report({ job, ours, peer: 'Aliquot on their concatenation', theirs, target: '0.67×, under 600 MB' });
}
