import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/shell.js';

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  const hiv = bench.corpus('molecules/HIV.csv');
  const probe = join(bench.scratch, 'resplit.mjs');
  const entryPoints = [join(root, 'bench/probes/resplit.ts')];
  buildSync({ entryPoints, outfile: probe, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  /** @type {Record<string, number>} */
  const medians = JSON.parse(bench.time(process.execPath, probe, hiv).stdout);
  for (const [change, seconds] of Object.entries(medians)) {
    bench.report({
      job: `HIV split again with another ${change}`,
      ours: { seconds },
      target: 'about 0.1 s',
      note: 'in an open file, on one thread; median of nine',
    });
  }
}
